// Says why the page cannot start. The build puts it in the page itself, since it must run where nothing else loads,
// and it keeps to syntax that old browsers know.
(() => {
  const BROWSERS = "Chrome 111, Edge 111, Firefox 121, Safari 16.4";
  const SLOW_MILLISECONDS = 20000;
  const chinese = /^zh/i.test(navigator.language);

  /** @type {(role: string, en: string, zh: string) => void} */
  const say = (role, en, zh) => {
    const line = document.getElementById("boot");
    if (!line && document.readyState === "loading")
      document.addEventListener("readystatechange", () => say(role, en, zh), { once: true });
    if (!line || line.getAttribute("role") === "alert") return;
    line.setAttribute("role", role);
    line.textContent = chinese ? zh : en;
  };
  /** @type {(en: string, zh: string) => void} */
  const fail = (en, zh) => say("alert", `Antlane cannot start. ${en}`, `Antlane 无法启动。${zh}`);

  say("status", "Loading Antlane…", "正在加载 Antlane…");
  if (
    !(
      typeof WebAssembly === "object" &&
      "toSorted" in [] &&
      "OffscreenCanvas" in window &&
      CSS.supports("selector(:has(a))")
    )
  )
    fail(
      `This browser is too old, or has WebAssembly turned off. Use one of these, or a later one: ${BROWSERS}.`,
      `此浏览器太旧，或禁用了 WebAssembly。请使用以下浏览器或更新的版本：${BROWSERS}。`,
    );
  const explain = (/** @type {Event} */ event) => {
    if (event instanceof ErrorEvent)
      fail(
        `Its script failed (${event.message}). Reload, or use one of these or a later one: ${BROWSERS}.`,
        `脚本出错（${event.message}）。请重新加载，或使用以下浏览器或更新的版本：${BROWSERS}。`,
      );
    else if (!(event.target instanceof HTMLScriptElement)) return;
    else if (location.protocol === "file:")
      fail(
        "This page needs a web server. From disk, open antlane.html in the same folder instead.",
        "此页面需要通过网站访问。若从磁盘打开，请改用同一文件夹中的 antlane.html。",
      );
    else if (window.origin === "null")
      fail(
        'The frame around it is sandboxed. Give that frame sandbox="allow-scripts allow-same-origin", or point it at antlane.html.',
        '它所在的框架启用了沙箱。请为该框架设置 sandbox="allow-scripts allow-same-origin"，或改用 antlane.html。',
      );
    else
      fail(
        "Its script did not load. Reload; if that fails, check that the whole dist folder was put on the server.",
        "脚本未能加载。请重新加载；若仍不行，请检查是否已把整个 dist 文件夹放到服务器上。",
      );
  };
  addEventListener("error", explain, true);
  setTimeout(
    () =>
      say(
        "status",
        "Antlane is taking long to load. Check the connection and reload, or use antlane.html, which needs none.",
        "Antlane 加载时间过长。请检查网络并重新加载，或改用无需联网的 antlane.html。",
      ),
    SLOW_MILLISECONDS,
  );
})();
