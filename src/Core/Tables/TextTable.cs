using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;

namespace IcePipeline.Tables;

/// <param name="Line">Its line in the file, from 1; the last, if it spans several.</param>
internal sealed record TableRow(int Line, bool SpansLines, string[] Cells);

/// <summary>A table as people save it: any common encoding and separator, perhaps with a title, comments or no header at all.</summary>
internal sealed class TextTable
{
    private const int ProbeRows = 500;
    private static readonly string[] Separators = ["\t", ";", "|", ",", " "];
    private static readonly string[] Blanks = ["", "nan", "na", "n/a", "#n/a", "null", "none", "-", "--", "?"];
    private static readonly string[] Footers = ["total", "totals", "sum", "mean", "average"];

    private readonly byte[] _bytes;
    private readonly string _separator;
    private readonly int _firstLine;
    private readonly DecimalMarks _marks;

    /// <exception cref="UnusableInputException">It has no rows with numbers in at least two columns.</exception>
    public TextTable(string name, byte[] bytes)
    {
        (Name, _bytes) = (name, bytes);
        CheckIsText();

        // The separator is the first that splits the last rows probed, which are past any title, into the same cells.
        (_separator, var probe) = Separators.Select(separator => (Separator: separator, Rows: Split(separator).Take(ProbeRows).ToList())).FirstOrDefault(tried => Fits(tried.Separator, tried.Rows));
        if (probe is null)
        {
            throw new UnusableInputException($"{name}: it is not a table of numbers with at least two columns (CSV or other text).");
        }

        var width = probe.Where(HasNumber).CountBy(row => row.Cells.Count(cell => cell.Length > 0)).MaxBy(count => (count.Value, count.Key)).Key;
        var first = probe.FindIndex(row => HasNumber(row) && row.Cells.Count(cell => cell.Length > 0) >= Math.Min(width, Math.Max(2, width / 2)));
        (_firstLine, _marks) = (probe[first].Line, new DecimalMarks(probe[first..].Where(HasNumber).Select(row => row.Cells), _separator));

        // Units may stand on a line of their own under the names.
        var above = probe[..first].Where(row => row.Cells.Count(cell => cell.Length > 0) > 1).TakeLast(2).ToArray();
        Header = above is [var names, var units] && units.Cells.All(cell => Simplified(cell) is "" or "m" or "cm" or "mm" or "kgm3" or "gcm3" or "deg" or "mwe")
            ? [.. names.Cells.Select((cell, index) => Simplified(cell + units.Cells.ElementAtOrDefault(index)))]
            : [.. above.LastOrDefault()?.Cells.Select(Simplified) ?? []];
    }

    public string Name { get; }

    /// <summary>Each column's name with only its letters and digits, in lower case; empty if there is no header.</summary>
    public IReadOnlyList<string> Header { get; }

    public IEnumerable<TableRow> Rows => Split(_separator).Where(row => row.Line >= _firstLine && HoldsData(row)).Select(Unswallowed);

    /// <summary>The first column that has one of these names, or else begins with one; null if there is none.</summary>
    public int? Column(params string[] names) => names.Select(name => Header.ToList().IndexOf(name))
        .Concat(names.Select(name => Header.ToList().FindIndex(column => column.StartsWith(name, StringComparison.Ordinal))))
        .Cast<int?>().FirstOrDefault(index => index >= 0);

    public static string Text(TableRow row, int? column) => column is { } index && index < row.Cells.Length ? row.Cells[index] : "";

    /// <summary>The same for a name however its case, spaces and last full stop were typed.</summary>
    public static string NameKey(string name) => string.Concat(name.TrimEnd('.').Where(letter => !char.IsWhiteSpace(letter))).ToUpperInvariant();

    /// <summary>NaN for an empty cell, and for the usual marks of a missing value.</summary>
    public double Number(TableRow row, int? column)
    {
        var cell = Text(row, column);
        if (DecimalMarks.Parse(cell) is not { } value)
        {
            return Blanks.Contains(cell, StringComparer.OrdinalIgnoreCase) ? double.NaN : throw Fault(row, $"'{InputFile.List([cell])}' is not a number");
        }

        var grouped = _marks.GroupsThousands(cell, column!.Value) ?? throw Fault(row, $"in '{cell}' the comma could mark thousands or decimals; write decimals with a point, and thousands with no mark");
        value = grouped ? Math.Round(1000 * value) : value;
        return value is -999 or -9999 or -999.9 or -9999.9 ? double.NaN : value;
    }

    public UnusableInputException Fault(TableRow row, string cause) => new($"{Name}, line {row.Line}: {cause}.");

    private static string Simplified(string name) => string.Concat(name.Normalize(NormalizationForm.FormKC).Replace('³', '3').Where(char.IsAsciiLetterOrDigit)).ToLowerInvariant();

    private static bool HasNumber(TableRow row) => !row.Cells[0].StartsWith('#') && row.Cells.Any(cell => DecimalMarks.Parse(cell) is not null);

    private static bool Fits(string separator, List<TableRow> probe) => probe.Where(HasNumber).TakeLast(8)
        .Sum(row => row.Cells.Length > 1 && !(separator == "," && DecimalMarks.AreAllCommasDecimal(string.Join(',', row.Cells))) ? 1 : -1) > 0;

    private void CheckIsText()
    {
        if (!InputFile.IsText(_bytes))
        {
            throw new UnusableInputException($"{Name}: {InputFile.Foreign(_bytes, "a table (CSV or other text)").Message}");
        }

        // Every stretch of the limit's length must hold a line's end.
        for (var start = 0; _bytes.Length - start > InputLimits.LineBytes;)
        {
            var end = _bytes.AsSpan(start, InputLimits.LineBytes + 1).LastIndexOfAny((byte)'\n', (byte)'\r');
            start += end >= 0 ? end + 1 : throw new UnusableInputException($"{Name}: it has a line past the limit of {InputLimits.LineBytes >> 10} KB.");
        }
    }

    /// <summary>It is no comment, rule, repeated header or spreadsheet's total.</summary>
    private bool HoldsData(TableRow row) => !row.Cells[0].StartsWith('#') && row.Cells.Any(cell => cell.Any(char.IsLetterOrDigit))
        && !Footers.Contains(row.Cells[0].TrimEnd(':'), StringComparer.OrdinalIgnoreCase) && !row.Cells.Select(Simplified).SequenceEqual(Header);

    /// <summary>A quotation mark typed by hand, as a ditto or left open, takes the rows after it into its cell.</summary>
    private TableRow Unswallowed(TableRow row) => row.SpansLines && row.Cells.SelectMany(cell => cell.Split('\n', '\r')).Select(line => line.Split(_separator))
        .Any(cells => cells.Length >= row.Cells.Length && cells.Count(cell => DecimalMarks.Parse(cell.Trim()) is not null) > 1)
        ? throw Fault(row, "a quotation mark above takes this row into its cell; close or remove it")
        : row;

    private IEnumerable<TableRow> Split(string separator)
    {
        var settings = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = separator,
            BadDataFound = null,
            MaxFieldSize = InputLimits.LineBytes,
            WhiteSpaceChars = separator == " " ? [] : [' '],
            TrimOptions = separator is " " or "\t" ? TrimOptions.None : TrimOptions.Trim,
        };
        using var parser = new CsvParser(TextFile.Open(_bytes), settings);
        while (Advance(parser))
        {
            string[] cells = [.. parser.Record!.Select(cell => cell.Trim('\x1a', '\0').Trim()).Where(cell => separator != " " || cell.Length > 0)];
            if (cells.Any(cell => cell.Length > 0))
            {
                // A commented header, as NumPy writes it, is still the header.
                yield return new TableRow(parser.RawRow, parser.RawRecord.AsSpan().Trim().ContainsAny('\n', '\r'), separator == " " && cells is ["#", var name, .. var rest] ? ["#" + name, .. rest] : cells);
            }
        }
    }

    private bool Advance(CsvParser parser)
    {
        try
        {
            return parser.Read();
        }
        catch (MaxFieldSizeException)
        {
            throw new UnusableInputException($"{Name}: a quotation mark is not closed within {InputLimits.LineBytes >> 10} KB; close or remove it.");
        }
    }
}
