// Date parts and periods, in UTC. A week starts on Sunday, as in Tableau's default for English.

export const DATE_PARTS = ["year", "qtr", "month", "week", "weekday", "day"] as const;
export type DatePart = (typeof DATE_PARTS)[number];

export const PERIODS = ["years", "quarters", "months", "weeks", "days", "hours", "minutes", "seconds"] as const;
export type Period = (typeof PERIODS)[number];

const DAY_MS = 86_400_000;
const PERIOD_MONTHS: Partial<Record<Period, number>> = { years: 12, quarters: 3, months: 1 };
const PERIOD_MS: Partial<Record<Period, number>> = {
  weeks: 7 * DAY_MS,
  days: DAY_MS,
  hours: 3_600_000,
  minutes: 60_000,
  seconds: 1000,
};

export const isDatePart = (name: string): name is DatePart => (DATE_PARTS as readonly string[]).includes(name);
export const isPeriod = (name: string): name is Period => (PERIODS as readonly string[]).includes(name);

export function datePart(date: Date, part: DatePart): number {
  switch (part) {
    case "year":
      return date.getUTCFullYear();
    case "qtr":
      return Math.floor(date.getUTCMonth() / 3) + 1;
    case "month":
      return date.getUTCMonth() + 1;
    case "week": {
      const firstWeek = startOf(startOf(date, "years"), "weeks");
      return Math.floor((date.getTime() - firstWeek.getTime()) / (7 * DAY_MS)) + 1;
    }
    case "weekday":
      return date.getUTCDay() + 1;
    case "day":
      return date.getUTCDate();
  }
}

export function startOf(date: Date, period: Period): Date {
  const months = PERIOD_MONTHS[period];
  if (months) return new Date(Date.UTC(date.getUTCFullYear(), date.getUTCMonth() - (date.getUTCMonth() % months)));
  if (period === "weeks") return addPeriods(startOf(date, "days"), "days", -date.getUTCDay());
  const length = PERIOD_MS[period]!;
  return new Date(Math.floor(date.getTime() / length) * length);
}

export function addPeriods(date: Date, period: Period, count: number): Date {
  const months = PERIOD_MONTHS[period];
  if (!months) return new Date(date.getTime() + count * PERIOD_MS[period]!);
  const moved = new Date(date);
  moved.setUTCMonth(date.getUTCMonth() + count * months);
  // A month after 31 January is the end of February.
  if (moved.getUTCDate() !== date.getUTCDate()) moved.setUTCDate(0);
  return moved;
}

/** Returns the last step from start that is not after date. */
export function stepAtOrBefore(date: Date, start: Date, period: Period, size: number): Date {
  const months = PERIOD_MONTHS[period];
  const monthsBetween =
    12 * (date.getUTCFullYear() - start.getUTCFullYear()) + date.getUTCMonth() - start.getUTCMonth();
  const periods = months ? monthsBetween / months : (date.getTime() - start.getTime()) / PERIOD_MS[period]!;
  const steps = Math.floor(periods / size);
  const step = addPeriods(start, period, steps * size);
  return step > date ? addPeriods(start, period, (steps - 1) * size) : step;
}
