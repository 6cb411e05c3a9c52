using System.Globalization;
using CsvHelper;
using IcePipeline.Contracts;
using IcePipeline.Pipeline.Grid;
using IcePipeline.Storage.Files;

namespace IcePipeline.Outputs.Dataset;

/// <summary>Reads an accumulation.csv that icepipe wrote, a row at a time. Enumerating gives this same object, moved on to each row.</summary>
internal sealed class RateRows
{
    private readonly CsvParser parser;
    private readonly Dictionary<string, int> columns;

    private RateRows(CsvParser parser) => (this.parser, columns) = (parser, parser.Record!.Index().ToDictionary(column => column.Item, column => column.Index));

    /// <summary>The row as it was written, with its line's end.</summary>
    public string Line => parser.RawRecord;

    /// <summary>Empty if the table has no such column, as one of an earlier version may not.</summary>
    public string this[string column] => columns.TryGetValue(column, out var index) ? parser[index] : "";

    public static IEnumerable<RateRows> Read(IFileTree tree, string path)
    {
        using var parser = new CsvParser(new StreamReader(tree.OpenRead(path)), CultureInfo.InvariantCulture);
        var row = parser.Read() ? new RateRows(parser) : null;
        while (row is not null && parser.Read())
        {
            yield return row;
        }
    }

    /// <summary>None if the transect has no accumulation.</summary>
    public static IEnumerable<RateRows> Of(IFileTree result, TransectSummary transect) => transect.Files.Contains(TransectFiles.Rates) ? Of(result, transect.Id) : [];

    public static IEnumerable<RateRows> Of(IFileTree result, string transect) => Read(result, ResultFolder.PathOf(transect, TransectFiles.Rates));

    /// <summary>NaN for an empty cell.</summary>
    public double Number(string column) => double.TryParse(this[column], CultureInfo.InvariantCulture, out var value) ? value : double.NaN;

    /// <summary>Null unless the row is of a single whole year.</summary>
    public YearlyBin? AsYearlyBin() => this["period"] != "year" ? null : new YearlyBin(
        Number("latitude"),
        Number("longitude"),
        (int)Number("start_year"),
        Number("accumulation_m_we_per_year"),
        Number("pick_error"),
        Number("density_error"),
        Number("dating_error"),
        Number("climate_reliance") >= 0.1);
}
