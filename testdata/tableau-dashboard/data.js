// What the scorecard and its dialog both read from the dashboard.

export const worksheets = () => tableau.extensions.dashboardContent.dashboard.worksheets;

export const worksheetNamed = (name) => worksheets().find((sheet) => sheet.name === name) ?? worksheets()[0];

// Settings hold a column's id, since its name follows the user's language.
export const columnWithId = (columns, id) => columns.find((column) => column.fieldId === id) ?? columns[0];

// Summary data is what the worksheet shows, after filters. It needs no permission.
export async function readSummary(worksheet) {
  const reader = await worksheet.getSummaryDataReaderAsync(undefined, { ignoreSelection: true });
  try {
    // An empty sheet has no page to read, and getAllPagesAsync would throw.
    const { columns, data } = reader.totalRowCount > 0 ? await reader.getAllPagesAsync() : { columns: [], data: [] };
    const isNumber = (column) => column.dataType === 'int' || column.dataType === 'float';
    return { rows: data, measures: columns.filter(isNumber), dimensions: columns.filter((c) => !isNumber(c)) };
  } finally {
    await reader.releaseAsync();
  }
}

export function showError(error) {
  document.getElementById('status').textContent = error.message;
}
