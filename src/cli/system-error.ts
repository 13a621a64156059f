const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "a part of the path is not a folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  ENAMETOOLONG: "the name is too long",
};

/** Why the operating system refused. Any other error is thrown on. */
export function reasonOf(error: unknown): string {
  if (!(error instanceof Error && "syscall" in error && "code" in error)) throw error;
  return REASONS[String(error.code)] ?? error.message;
}
