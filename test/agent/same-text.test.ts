import * as fc from "fast-check";
import { expect, test } from "vitest";
import { fitOfLine, fitOfLines } from "../../agent/page/in-page/same-text.ts";
import { partsFor } from "../../agent/page/moves/date-parts.ts";

test.for([
  ["5551234567", "(555) 123-4567"],
  ["555 123 4567", "+1 (555) 123-4567"],
  ["5551234567", "555.123.4567"],
  ["+44 20 7946 0958", "+442079460958"],
  ["4111111111111111", "4111 1111 1111 1111"],
  ["gb29nwbk60161331926819", "GB29 NWBK 6016 1331 9268 19"],
  ["GB29 NWBK 6016", "GB29NWBK6016"],
  ["1200", "$1,200.00"],
  ["1200.5", "1.200,50 €"],
  ["$1,200", "1200"],
  ["1200", "USD 1,200"],
  ["-40", "-$40.00"],
  ["12", "12 kg"],
  ["0042", "42"],
  ["1234", "PO-1234"],
  ["12345", "12345-____"],
  ["  Belts ", "Belts"],
  ["Conveyor belts", "conveyor-belts"],
  ["Conveyor belts", "#Conveyor belts"],
  ["it's here", "it’s here"],
  ["03152027", "03/15/2027"],
  ["3/5/2027", "03/05/2027"],
  ["3/5/27", "03/05/2027"],
  ["2027-03-15", "15.03.2027"],
  ["2027-03-15", "March 15, 2027"],
  ["2027-03-15", "2027-03-15 00:00"],
  ["", "(___) ___-____"],
  ["", "$0.00"],
])("%j shown as %j is only formatted", ([text, shown]) => {
  expect(fitOfLine(text, shown)).toBe("formatted");
});

test.for([
  ["new", "oldnew"],
  ["new", "old new"],
  ["Belts", "Belt"],
  ["Belts", "Beltss"],
  ["Forty laptops", "Fortylaptops"],
  ["Forty laptops in Q4", "Fortylaptops in Q4"],
  ["a@b.example", "ab.example"],
  ["Müller", "Mller"],
  ["Urgent!", "Urgent"],
  ["12.50", "1,250"],
  ["1200", "12.00"],
  ["1200", "12,000"],
  ["-40", "40"],
  ["40", "-40"],
  ["12", "012345"],
  ["123", "old123"],
  ["5551234567", "(555) 123-456_"],
  ["2027-03-15", "20/27/0315"],
  ["03/04/2027", "04/03/2027"],
  ["2027-03-15", "2027-01-05"],
  ["Belts", ""],
  ["!!!", ""],
  ["", "old"],
])("%j shown as %j is wrong", ([text, shown]) => {
  expect(fitOfLine(text, shown)).toBe("wrong");
});

test("a letter or digit that is lost, doubled or put in the middle is always wrong", () => {
  const word = fc.stringMatching(/^[a-z]{2}[a-z1-9 ]{0,20}[a-z]$|^[1-9]{3,12}$/);
  const property = fc.property(word, fc.nat(), fc.constantFrom("", "$&$&", "$&7"), (text, place, change) => {
    const at = place % text.length;
    fc.pre(text[at] !== " ");
    const changed = text.slice(0, at) + text[at].replace(/./, change) + text.slice(at + 1);
    expect([fitOfLine(text, changed), fitOfLines(text, changed)]).toEqual(["wrong", "wrong"]);
  });
  return fc.assert(property, { seed: 1, numRuns: 500 });
});

test("lines may be indented or spaced out, and not run together", () => {
  expect(["a\n\nb\n", "a\n  b", "a b", "ab"].map((shown) => fitOfLines("a\nb", shown))).toEqual([
    "exact",
    "formatted",
    "wrong",
    "wrong",
  ]);
});

const [year, month, day, other] = ["year", "month", "day", undefined].map((unit) => ({ unit, isNumber: true }));
test.for([
  ["2027-03-05", [day, month, year], ["05", "03", "2027"]],
  ["3/5/27", [month, day, year], ["03", "05", "2027"]],
  ["03052027", [month, day, year], ["03", "05", "2027"]],
  ["5 March 2027", [month, day, year], ["03", "05", "2027"]],
  ["2027-03-05T00:30", [month, day, year, other, other, { isNumber: false }], ["03", "05", "2027", "12", "30", "a"]],
  ["2:30 PM", [other, other, { isNumber: false }], ["02", "30", "p"]],
  ["March 2027", [month, day, year], undefined],
])("%j is shared out among its sections", ([text, sections, parts]) => {
  expect(partsFor(text, sections)).toEqual(parts);
});
