using System.Globalization;
using CsvHelper;

namespace IcePipeline.Tests.Support;

internal static class ResultTables
{
    /// <summary>A CSV file's rows, each by its columns' names.</summary>
    public static List<Dictionary<string, string>> Read(string path)
    {
        using var parser = new CsvParser(new StreamReader(path), CultureInfo.InvariantCulture);
        var (columns, rows) = (parser.Read() ? parser.Record! : [], new List<Dictionary<string, string>>());
        while (parser.Read())
        {
            rows.Add(columns.Zip(parser.Record!).ToDictionary());
        }

        return rows;
    }

    /// <summary>The rows of one table in all of a segment's transects, or in all of the result's.</summary>
    public static List<Dictionary<string, string>> OfTransects(string output, string file, string segment = "") =>
        [.. Directory.GetDirectories(Path.Combine(output, "transects"), $"{segment}*").Order().Select(folder => Path.Combine(folder, file)).Where(File.Exists).SelectMany(Read)];

    public static double Number(this Dictionary<string, string> row, string column) => double.Parse(row[column], CultureInfo.InvariantCulture);
}
