// How a request names one of a model's animations or variants.

/** The server tries names first, so an index will not do if some item has it for a name. */
export function reference(names, index) {
  let digits = String(index);
  while (names.includes(digits)) digits = `0${digits}`;
  return digits;
}
