/** Whether a name on the command line is that of a user's module. */
export const isModulePath = (name: string): boolean => /\.[cm]?[jt]s$/i.test(name);
