import { native } from "./native";

interface Entry {
  entryType: string;
  name: string;
  startTime: number;
  duration: number;
}

const entries: Entry[] = [];

function addEntry(entryType: string, name: string, startTime: number, endTime: number): Entry {
  const entry = { entryType, name, startTime, duration: endTime - startTime };
  entries.push(entry);
  return entry;
}

const entriesNamed = (name?: string): Entry[] => entries.filter((entry) => entry.name === name);
const latestTimeOf = (mark?: string): number | undefined => entriesNamed(mark).pop()?.startTime;

export const performance = {
  now: () => native.ReadClock(),
  timeOrigin: Date.now(),
  timing: { navigationStart: Date.now() },
  navigation: { type: 0, redirectCount: 0 },
  getEntries: () => [...entries],
  getEntriesByType: (type: string) => entries.filter((entry) => entry.entryType === type),
  getEntriesByName: entriesNamed,
  mark: (name: string) => addEntry("mark", name, native.Now, native.Now),
  measure(name: string, startMark?: string, endMark?: string) {
    return addEntry("measure", name, latestTimeOf(startMark) ?? 0, latestTimeOf(endMark) ?? native.Now);
  },
};
