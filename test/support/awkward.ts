/** Labels that some format would take for its own markup, or for a formula. */
export const AWKWARD = [
  'R&D <b>5%</b> a_b_c',
  '$5 to $10 \\input{x} #1',
  '=SUM(A1) @risk *new* | ~x^2',
  '[1](x) `code` "q" &amp;',
  '@user',
  'Ομάδα ελέγχου',
  'Обычное лечение',
];
