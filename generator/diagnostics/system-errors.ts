/** Why the system refused a file, by the error's code, as the end of a sentence. */
export const SYSTEM_ERRORS: ReadonlyMap<string | undefined, string> = new Map([
  ["EACCES", "permission is denied"],
  ["EPERM", "permission is denied"],
  ["EROFS", "the disk is read-only"],
  ["ENOSPC", "the disk is full"],
  ["EDQUOT", "the disk quota is used up"],
  ["ENOENT", "there is no such file"],
  ["ENOTDIR", "a part of its path is a file, not a folder"],
  ["EISDIR", "it is a folder"],
  ["EEXIST", "something else has that name"],
  ["ENAMETOOLONG", "its name is too long"],
  ["ELOOP", "its symbolic links form a loop"],
]);
