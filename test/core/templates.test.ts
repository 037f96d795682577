import * as fc from "fast-check";
import { expect, test } from "vitest";
import { runValues } from "../../core/run-values.ts";
import { isMalformed, render } from "../../core/template.ts";
import { fillPath, fillSelector } from "../../strings/placeholders.ts";

const at = (instant, time_zone) => runValues({ at: Date.parse(instant), unique: "40213", time_zone });
/** Late on the Saturday before New York's clocks go forward. It is already Sunday in UTC. */
const EVE = at("2026-03-08T04:30:05Z", "America/New_York");
const scope = { ...EVE, params: { days: 3, due: "2026-11-02" }, found: { at: "2026-07-01T02:00:00.123+00:00" } };

test.for([
  ["{{ today }}", "2026-03-07"],
  ["{{today+14}}", "2026-03-21"],
  ["{{ today - 7 }} {{ today-7 }} {{ today -7 }} {{ today- 7 }}", "2026-02-28 2026-02-28 2026-02-28 2026-02-28"],
  ["{{ today + params.days }} {{ today - params.days }}", "2026-03-10 2026-03-04"],
  ["{{ now }}", "2026-03-07T23:30:05-05:00"],
  ["{{ now + 1 }}", "2026-03-08T23:30:05-04:00"],
  ['{{ today + 14 | date: "MM/DD/YYYY" }}', "03/21/2026"],
  ["{{ today + 15 | date: 'dddd [the] Do [of] MMMM' }}", "Sunday the 22nd of March"],
  ['{{ today|date:"ddd, D MMM YY" }}', "Sat, 7 Mar 26"],
  ['{{ today | date: "YYYY年M月D日 | YYYYMMDD" }}', "2026年3月7日 | 20260307"],
  ['{{ now | date: "h:mm A, HH:mm:ss" }}', "11:30 PM, 23:30:05"],
  ['{{ params.due | date: "MMM D" }}', "Nov 2"],
  ['{{ found.at | date: "MMM D, HH:mm" }}', "Jun 30, 22:00"],
  ["RFQ {{ unique }}", "RFQ 40213"],
])("%s is %s", ([template, expected]) => {
  expect([isMalformed(template), render(template, scope)]).toEqual([false, expected]);
});

test("a day is a day on the calendar, in any zone", () => {
  expect(render("{{ today + 1 }}", at("2028-02-28T09:00:00Z"))).toBe("2028-02-29");
  expect(render("{{ now }}", at("2026-12-31T18:45:00Z", "Asia/Kolkata"))).toBe("2027-01-01T00:15:00+05:30");
  expect(render("{{ now + 1 }}", at("2026-03-07T07:30:00Z", "America/New_York"))).toBe("2026-03-08T03:30:00-04:00");
  const zones = fc.constantFrom("America/Santiago", "Australia/Lord_Howe", "Pacific/Kiritimati", "Europe/London");
  const sameAsIntl = (seconds, timeZone) => {
    const values = runValues({ at: seconds * 1000, time_zone: timeZone });
    const expected = new Date(seconds * 1000).toLocaleDateString("en-US", { timeZone, dateStyle: "full" });
    expect(render('{{ today | date: "dddd, MMMM D, YYYY" }}', values)).toBe(expected);
    expect(Date.parse(values.now)).toBe(seconds * 1000);
  };
  fc.assert(fc.property(fc.integer({ min: 1.7e9, max: 2.1e9 }), zones, sameAsIntl), { seed: 1 });
});

test("a file's own name wins, and what is inserted is never read again", () => {
  const own = { ...EVE, today: { id: 7 }, "now-1": "mine", text: "{{ unique }}" };
  expect(render("{{ today.id }} {{ now-1 }} {{ text }}", own)).toBe("7 mine {{ unique }}");
});

test("what can't be a right date fails", () => {
  expect(() => render('{{ today | date: "DD/mm/YYYY" }}', scope)).toThrow("The month is MM");
  expect(() => render('{{ day | date: "M/D" }}', { day: "2026-02-30" })).toThrow("needs a date");
  expect(() => render("{{ today + params.due }}", scope)).toThrow("whole number");
  const bad = ["{{ today * 2 }}", "{{ params.days + 1 }}", "{{ today | upcase }}", "{{ today + 1.5 }}", "{{ now() }}"];
  expect(bad.filter((template) => !isMalformed(template))).toEqual([]);
});

test("in a selector or a path, a date stays one value", () => {
  const cell = 'role=cell[name="Due {{ today | date: "MMM D, \'YY" }}"] >> text={unique}';
  expect(fillSelector(cell, scope)).toBe('role=cell[name="Due Mar 7, \\\'26"] >> text="40213"');
  expect(fillPath('/due?by={{ today + 1 | date: "MM/DD" }}&from={today}', scope)).toBe(
    "/due?by=03%2F08&from=2026-03-07",
  );
});
