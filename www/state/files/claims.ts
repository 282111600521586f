// Which saved entries this tab may write to. No two tabs hold the same one.

/** How long a tab has to say that an entry is taken. */
const ANSWER_MILLISECONDS = 300;

const held = new Set<string>();
let channel: BroadcastChannel | undefined;

export const holds = (id: string) => held.has(id);

/** Takes the entry, unless another tab has it. Nobody else can have one that is `fresh`. */
export async function claim(id: string, fresh = false): Promise<boolean> {
  if (!held.has(id) && (await byLock(id).catch(() => byAsking(id, fresh)))) held.add(id);
  return held.has(id);
}

/** Rejects where there are no locks: over plain http from another machine, for one. */
function byLock(id: string): Promise<boolean> {
  return new Promise((answer, fail) => {
    const hold = (lock: Lock | null) => {
      answer(lock !== null);
      return lock && new Promise(() => {});
    };
    navigator.locks.request(`antlane-work-${id}`, { ifAvailable: true }, hold).catch(fail);
  });
}

type Message = { wants: string; at: number } | { keeps: string };

function byAsking(id: string, fresh: boolean): Promise<boolean> {
  channel ??= Object.assign(new BroadcastChannel("antlane-work"), { onmessage: answerOthers });
  if (fresh) return Promise.resolve(true);
  channel.postMessage({ wants: id, at: Date.now() } satisfies Message);
  return new Promise((answer) => {
    const hear = ({ data }: MessageEvent<Message>) => "keeps" in data && data.keeps === id && answer(false);
    channel?.addEventListener("message", hear, { signal: AbortSignal.timeout(ANSWER_MILLISECONDS) });
    setTimeout(() => answer(true), ANSWER_MILLISECONDS);
  });
}

/** A tab that was asleep hears too late to object. It lets the entry go, and its next save makes a copy. */
function answerOthers({ data }: MessageEvent<Message>): void {
  if (!("wants" in data) || !held.has(data.wants)) return;
  if (Date.now() - data.at > ANSWER_MILLISECONDS / 2) held.delete(data.wants);
  else channel?.postMessage({ keeps: data.wants } satisfies Message);
}
