/** For each line of a trace, what each robot does. A line itself lists only the changes. */
export function activitiesIn(steps) {
  let now = {};
  return steps.map(({ states }) => (now = { ...now, ...states }));
}
