import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { getSystemErrorMap } from "node:util";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "no such file or folder",
  EISDIR: "it is a folder",
  ENOTDIR: "part of the path is not a folder",
  EEXIST: "a file is in the way",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file has reached the largest size that this process may write",
  EMFILE: "this process may open no more files; raise ulimit -n",
};

/** Why a call to the system failed, in words. `creating`: whether it was to make the file or folder. */
export function causeOf(
  { code = "", errno = 0, path, message }: NodeJS.ErrnoException,
  creating = false,
): string {
  // This is how a folder such as /proc refuses a new name.
  if (creating && code === "ENOENT" && path !== undefined && existsSync(dirname(path)))
    return `the folder ${dirname(path)} is read-only`;
  return CAUSES[code] ?? getSystemErrorMap().get(errno)?.[1] ?? message;
}
