using System.Globalization;
using System.IO.Compression;
using Parquet;
using Parquet.Schema;

namespace IcePipeline.Outputs.Dataset;

/// <summary>The campaign's table again as Parquet, with a type for each column. One group of rows is in memory at a time.</summary>
internal static class CampaignParquet
{
    private const int GroupRows = 1 << 16;

    private interface IColumn
    {
        DataField Field { get; }

        void Add(string cell);

        Task FlushAsync(ParquetRowGroupWriter group);
    }

    public static async Task WriteAsync(Stream stream, IEnumerable<RateRows> rows, IEnumerable<(string Name, string Text)> facts)
    {
        List<IColumn> columns = [.. CampaignTable.Columns.Select(ColumnFor)];
        var options = new ParquetOptions { CompressionMethod = CompressionMethod.Zstd, CompressionLevel = CompressionLevel.Fastest };
        await using var writer = await ParquetWriter.CreateAsync(new ParquetSchema(columns.Select(column => column.Field)), stream, options);
        writer.CustomMetadata = facts.ToDictionary();
        using var source = rows.GetEnumerator();
        for (var more = source.MoveNext(); more;)
        {
            for (var count = 0; more && count < GroupRows; count++, more = source.MoveNext())
            {
                columns.ForEach(column => column.Add(source.Current[column.Field.Name]));
            }

            using var group = writer.CreateRowGroup();
            foreach (var column in columns)
            {
                await column.FlushAsync(group);
            }
        }
    }

    private static IColumn ColumnFor(string name) => name switch
    {
        "transect" or "segment" or "season" or "frame" or "period" or "quality" or "year_source" => new TextColumn(name),
        "flight_date" or "first_day" or "last_day" => new ValueColumn<DateOnly>(name, cell => DateOnly.ParseExact(cell, "O", CultureInfo.InvariantCulture)),
        "epsg" or "trace" or "start_year" or "end_year" or "traces" => new ValueColumn<int>(name, cell => int.Parse(cell, CultureInfo.InvariantCulture)),
        "simulated" => new ValueColumn<bool>(name, cell => cell == "1"),
        _ => new ValueColumn<double>(name, cell => double.Parse(cell, CultureInfo.InvariantCulture)),
    };

    private sealed class ValueColumn<T>(string name, Func<string, T> parse) : IColumn
        where T : struct
    {
        private readonly T?[] values = new T?[GroupRows];
        private int count;

        public DataField Field { get; } = new DataField<T?>(name);

        public void Add(string cell) => values[count++] = cell.Length == 0 ? null : parse(cell);

        public async Task FlushAsync(ParquetRowGroupWriter group)
        {
            await group.WriteAsync(Field, new ReadOnlyMemory<T?>(values, 0, count));
            count = 0;
        }
    }

    private sealed class TextColumn(string name) : IColumn
    {
        private readonly List<string> values = [];

        public DataField Field { get; } = new DataField<string>(name);

        // Most rows repeat the one above, and share its string. The apostrophe that guards a name in a spreadsheet is no part of it.
        public void Add(string cell) => values.Add(values is [.., var last] && last == cell ? last : cell is ['\'', '=' or '+' or '-' or '@', ..] ? cell[1..] : cell);

        public async Task FlushAsync(ParquetRowGroupWriter group)
        {
            await group.WriteAsync(Field, values);
            values.Clear();
        }
    }
}
