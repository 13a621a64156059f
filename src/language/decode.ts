/** Windows-1252 differs from Latin-1 in the bytes 0x80 to 0x9f. Not every version of Node decodes them. */
const WINDOWS_1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";

/** The text of a file saved as UTF-8, UTF-16 (with or without a byte-order mark) or Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const order = utf16Order(bytes);
  if (order) {
    const little = order === "little" ? bytes : Uint8Array.from(bytes, (_, i) => bytes[i ^ 1] ?? 0);
    return new TextDecoder("utf-16le").decode(little);
  }
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    return marked ? new TextDecoder("utf-8").decode(bytes) : decodeWindows1252(bytes);
  }
}

function decodeWindows1252(bytes: Uint8Array): string {
  let text = "";
  for (const byte of bytes) text += byte >= 0x80 && byte < 0xa0 ? WINDOWS_1252[byte - 0x80] : String.fromCharCode(byte);
  return text;
}

/** Without a mark, the ASCII characters of a model show the order: every other byte is zero. */
function utf16Order(bytes: Uint8Array): "little" | "big" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "little";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "big";
  const zeros = [0, 0];
  for (let i = 0; i < bytes.length; i++) if (bytes[i] === 0) zeros[i % 2]++;
  if (Math.abs(zeros[0] - zeros[1]) <= bytes.length / 32) return undefined;
  return zeros[1] > zeros[0] ? "little" : "big";
}
