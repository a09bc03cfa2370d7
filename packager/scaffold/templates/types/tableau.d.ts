// The part of Tableau's API that this extension uses. npm's @tableau/extensions-api-types has all of it.
interface DataTable {
  columns: { fieldName: string }[];
  data: { formattedValue: string }[][];
}

interface Worksheet {
  name: string;
  getSummaryDataReaderAsync(): Promise<{
    totalRowCount: number;
    getAllPagesAsync(): Promise<DataTable>;
    releaseAsync(): Promise<void>;
  }>;
  addEventListener(type: string, listener: () => void): void;
}

declare const tableau: {
  TableauEventType: { SummaryDataChanged: string };
  extensions: {
    initializeAsync(): Promise<void>;
    dashboardContent?: { dashboard: { name: string; worksheets: Worksheet[] } };
    worksheetContent?: { worksheet: Worksheet };
  };
};
