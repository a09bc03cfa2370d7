// Reads the worksheet as marks: { tupleId, name, value, text }.

async function readSummary(worksheet) {
  const reader = await worksheet.getSummaryDataReaderAsync(undefined, { ignoreSelection: true });
  try {
    // An empty sheet has no page to read, and getAllPagesAsync would throw.
    return reader.totalRowCount > 0 ? await reader.getAllPagesAsync() : { columns: [], data: [] };
  } finally {
    await reader.releaseAsync();
  }
}

// The ids are those of the <encoding> elements in bars.trex.
async function columnsOnTiles(worksheet, columns) {
  const { marksSpecifications, activeMarksSpecificationIndex } = await worksheet.getVisualSpecificationAsync();
  const encodings = marksSpecifications[activeMarksSpecificationIndex]?.encodings ?? [];
  const on = (id) =>
    encodings
      .filter((encoding) => encoding.id === id)
      .flatMap(({ field }) => columns.filter((column) => column.fieldName === field.name));
  return { categories: on('category'), measure: on('length')[0] };
}

export async function readMarks(worksheet) {
  const { columns, data } = await readSummary(worksheet);
  const { categories, measure } = await columnsOnTiles(worksheet, columns);
  if (!measure) return [];
  return data.map((row, index) => ({
    // Tableau's samples number the rows of summary data from 1.
    tupleId: index + 1,
    name: categories.map((column) => row[column.index].formattedValue).join(' · ') || measure.fieldName,
    value: row[measure.index].nativeValue ?? 0,
    text: row[measure.index].formattedValue,
  }));
}
