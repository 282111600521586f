// One table's first rows, and what each column was taken for.
import type { JSX } from "preact";
import type { Kind, SheetReport } from "#pkg/antlane_tables";
import { fieldName } from "../../../instance/fields";
import { Choice } from "../../../lib/controls/fields";
import { counted, t } from "../../../lib/words/language";

const MOST_COLUMNS = 60;

interface SheetProps {
  sheet: SheetReport;
  onKind: (kind: Kind) => void;
  onField: (column: number, field: string) => void;
}

export function Sheet({
  sheet: { name, kind, headers, fields, offered, rows, sample },
  onKind,
  onField,
}: SheetProps): JSX.Element {
  const kinds = [
    ["edges", t("Rates", "运价")],
    ["tasks", t("Orders", "订单")],
    ["nodes", t("Places", "地点")],
    ["providers", t("Carriers", "承运商")],
    ["ignored", t("Ignored", "忽略")],
  ] as const;
  // A column that was made by turning others into rows is titled by its field.
  const title = (column: number) =>
    headers[column]?.includes("_") && headers[column] === fields[column] ? fieldName(headers[column]) : headers[column];
  const options = [
    ["", t("Ignored", "忽略")] as const,
    ...[...new Set([...offered, ...fields.filter(Boolean)])].map((key) => [key, fieldName(key)] as const),
  ];
  const columns = [...headers.keys()].slice(0, MOST_COLUMNS);
  return (
    <section class="sheet">
      <div class="section-head">
        <h3>
          {name} <small>{counted(rows, "row", "行")}</small>
        </h3>
        <Choice<Kind>
          bare
          label={t(`What ${name} holds`, `${name} 的内容`)}
          value={kind}
          options={kinds}
          onChange={onKind}
        />
      </div>
      {kind !== "ignored" && (
        <div class="table-scroll">
          <table class="preview">
            <thead>
              <tr>
                {columns.map((column) => (
                  <th key={column} scope="col" class={fields[column] ? undefined : "ignored"}>
                    <div>{title(column) || "\u00a0"}</div>
                    <Choice
                      bare
                      label={t(`Column ${headers[column]}`, `${headers[column]} 列`)}
                      value={fields[column] ?? ""}
                      options={options}
                      onChange={(field) => onField(column, field)}
                    />
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {sample.map((cells, row) => (
                <tr key={row}>
                  {columns.map((column) => (
                    <td key={column} class={fields[column] ? undefined : "ignored"}>
                      {cells[column]}
                    </td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
    </section>
  );
}
