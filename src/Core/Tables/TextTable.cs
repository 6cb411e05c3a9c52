using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;

namespace IcePipeline.Tables;

/// <param name="Line">Its line in the file, from 1.</param>
internal sealed record TableRow(int Line, string[] Cells);

/// <summary>A table as people save it: any common encoding and separator, perhaps with a title, comments or no header at all.</summary>
internal sealed class TextTable
{
    private const int ProbeRows = 60;
    private static readonly string[] Separators = ["\t", ";", "|", ",", " "];
    private static readonly string[] Blanks = ["", "nan", "na", "n/a", "#n/a", "null", "none", "-", "--", "?"];

    private readonly string _text;
    private readonly string _separator;
    private readonly int _firstLine;

    /// <exception cref="UnusableInputException">It has no rows with numbers in at least two columns.</exception>
    public TextTable(string name, byte[] bytes)
    {
        (Name, _text) = (name, Decode(bytes));

        // The separator is the first that splits the last rows probed, which are past any title, into the same cells.
        _separator = Array.Find(Separators, separator => Split(separator).Take(ProbeRows).Where(HasNumber).TakeLast(8).Select(row => row.Cells.Length).ToArray() is { Length: > 0 } widths
            && 2 * widths.Count(width => width > 1) > widths.Length) ?? throw new UnusableInputException($"{name}: it is not a table of numbers with at least two columns (CSV or other text).");
        var probe = Split(_separator).Take(ProbeRows).ToList();
        var width = probe.Where(HasNumber).CountBy(row => row.Cells.Count(cell => cell.Length > 0)).MaxBy(count => (count.Value, count.Key)).Key;
        var first = probe.FindIndex(row => HasNumber(row) && row.Cells.Count(cell => cell.Length > 0) >= Math.Min(width, Math.Max(2, width / 2)));
        _firstLine = probe[first].Line;

        // Units may stand on a line of their own under the names.
        var above = probe[..first].Where(row => row.Cells.Count(cell => cell.Length > 0) > 1).TakeLast(2).ToArray();
        Header = above is [var names, var units] && units.Cells.All(cell => Simplified(cell) is "" or "m" or "cm" or "mm" or "kgm3" or "gcm3" or "deg" or "mwe")
            ? [.. names.Cells.Select((cell, index) => Simplified(cell + units.Cells.ElementAtOrDefault(index)))]
            : [.. above.LastOrDefault()?.Cells.Select(Simplified) ?? []];
    }

    public string Name { get; }

    /// <summary>Each column's name with only its letters and digits, in lower case; empty if there is no header.</summary>
    public IReadOnlyList<string> Header { get; }

    public IEnumerable<TableRow> Rows => Split(_separator).Where(row => row.Line >= _firstLine && !row.Cells[0].StartsWith('#') && !row.Cells.Select(Simplified).SequenceEqual(Header));

    /// <summary>The first column that has one of these names, or else begins with one; null if there is none.</summary>
    public int? Column(params string[] names) => names.Select(name => Header.ToList().IndexOf(name))
        .Concat(names.Select(name => Header.ToList().FindIndex(column => column.StartsWith(name, StringComparison.Ordinal))))
        .Cast<int?>().FirstOrDefault(index => index >= 0);

    public static string Text(TableRow row, int? column) => column is { } index && index < row.Cells.Length ? row.Cells[index] : "";

    /// <summary>NaN for an empty cell, and for the usual marks of a missing value.</summary>
    public double Number(TableRow row, int? column)
    {
        var cell = Text(row, column);
        return Parse(cell) is { } value ? (value is -999 or -9999 or -999.9 or -9999.9 ? double.NaN : value)
            : Blanks.Contains(cell, StringComparer.OrdinalIgnoreCase) ? double.NaN
            : throw Fault(row, $"'{cell}' is not a number");
    }

    public UnusableInputException Fault(TableRow row, string cause) => new($"{Name}, line {row.Line}: {cause}.");

    private static string Simplified(string name) => string.Concat(name.Normalize(NormalizationForm.FormKC).Replace('³', '3').Where(char.IsAsciiLetterOrDigit)).ToLowerInvariant();

    private static bool HasNumber(TableRow row) => !row.Cells[0].StartsWith('#') && row.Cells.Any(cell => Parse(cell) is not null);

    /// <summary>A lone comma is a decimal comma. Beside a point, whichever comes first groups thousands.</summary>
    private static double? Parse(string cell)
    {
        var plain = string.Concat(cell.Where(letter => !char.IsWhiteSpace(letter) && letter != '\'')).Replace('−', '-');
        var (comma, point) = (plain.IndexOf(',', StringComparison.Ordinal), plain.IndexOf('.', StringComparison.Ordinal));
        plain = comma < 0 ? plain : point > comma ? plain.Replace(",", "", StringComparison.Ordinal) : plain.Replace(".", "", StringComparison.Ordinal).Replace(',', '.');
        return !cell.Contains(' ', StringComparison.Ordinal) && cell.Count(letter => letter == ',') < 2
            && double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value) ? value : null;
    }

    private static string Decode(byte[] bytes)
    {
        var encoding = bytes is [not 0, 0, ..] ? Encoding.Unicode : System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1;
        using var reader = new StreamReader(new MemoryStream(bytes), encoding, detectEncodingFromByteOrderMarks: true);
        return reader.ReadToEnd().TrimEnd('\x1a', '\0');
    }

    private IEnumerable<TableRow> Split(string separator)
    {
        var settings = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = separator,
            BadDataFound = null,
            WhiteSpaceChars = separator == " " ? [] : [' '],
            TrimOptions = separator is " " or "\t" ? TrimOptions.None : TrimOptions.Trim,
        };
        using var parser = new CsvParser(new StringReader(_text), settings);
        while (parser.Read())
        {
            string[] cells = [.. parser.Record!.Select(cell => cell.Trim()).Where(cell => separator != " " || cell.Length > 0)];
            if (cells.Any(cell => cell.Length > 0))
            {
                // A commented header, as NumPy writes it, is still the header.
                yield return new TableRow(parser.RawRow, separator == " " && cells is ["#", var name, .. var rest] ? ["#" + name, .. rest] : cells);
            }
        }
    }
}
