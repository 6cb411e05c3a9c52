using System.Globalization;
using CsvHelper;

namespace IcePipeline.Benchmarks.Dating;

internal sealed record CsvRow(Dictionary<string, int> Columns, string[] Cells)
{
    public string Text(string column) => Cells[Columns[column]];

    public double Number(string column) => double.Parse(Text(column), CultureInfo.InvariantCulture);
}

internal static class TableRows
{
    /// <summary>None if there is no such file.</summary>
    public static IEnumerable<CsvRow> Of(string path)
    {
        using var parser = new CsvParser(File.Exists(path) ? new StreamReader(path) : StreamReader.Null, CultureInfo.InvariantCulture);
        var columns = parser.Read() ? parser.Record!.Index().ToDictionary(column => column.Item, column => column.Index) : [];
        while (parser.Read())
        {
            yield return new CsvRow(columns, parser.Record!);
        }
    }
}
