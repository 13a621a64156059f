/** JSON that is inert inside a script element, and keeps the numbers that JSON has no spelling for. */
export function embedded(data: unknown): string {
  const spelled = (_: string, value: unknown) =>
    typeof value === "number" && !Number.isFinite(value) ? { $number: String(value) } : value;
  return JSON.stringify(data, spelled).replaceAll("<", "\\u003c");
}

export function unembedded<Data>(text: string): Data {
  return JSON.parse(text, (_, value) => (value?.$number === undefined ? value : Number(value.$number))) as Data;
}
