using IcePipeline.Common;

namespace IcePipeline.Formats.Tables;

/// <summary>A table as people and spreadsheets save it. Its header is the row that names the columns that the reader looks for.</summary>
internal sealed class TextTable
{
    // The header, and enough numbers to show the decimal mark, lie within the first rows.
    private const int FirstRows = 500;

    private static readonly string[] Separators = ["\t", ";", "|", ",", " "];
    private static readonly string[] MissingMarks = ["", "nan", "na", "n/a", "#n/a", "null", "none", "-", "--", "?"];
    private static readonly string[] Footers = ["total", "totals", "sum", "mean", "average"];

    private readonly TableFile file;
    private readonly string separator;
    private readonly string[] headings;
    private readonly string[] units = [];
    private readonly int firstLine;
    private readonly DecimalMarks marks;

    /// <param name="columns">All that the reader may ask for.</param>
    /// <exception cref="UnusableInputException">The file is not a table.</exception>
    public TextTable(TableFile file, params TableColumn[] columns)
    {
        this.file = file;
        RefuseUnlessText(file);
        var readings = Separators.Select(separator => (Separator: separator, Rows: file.Rows(separator).Take(FirstRows).ToList()));
        (separator, var rows, var header) =
            readings.Select(reading => WithHeader(reading.Separator, reading.Rows, columns)).FirstOrDefault(layout => layout is not null)
            ?? readings.Select(reading => WithNumbers(reading.Separator, reading.Rows)).FirstOrDefault(layout => layout is not null)
            ?? throw new UnusableInputException($"{Name}: it is not a table with a header that names {Examples(columns)}.");

        headings = header?.Cells ?? [];
        if (header is not null && rows.Find(HoldsData) is { } below && NamesUnits(below, columns))
        {
            units = below.Cells;
            rows.Remove(below);
            header = below;
        }

        firstLine = header is null ? rows[0].Line : header.Line + 1;
        marks = new DecimalMarks(rows.Where(HoldsData).Select(row => row.Cells), separator);
    }

    public string Name => file.Name;

    public bool HasHeader => headings.Length > 0;

    /// <summary>The headings with their units, for a message.</summary>
    public string Headings => HasHeader ? InputFile.List(headings.Select((heading, index) => $"{heading} {units.ElementAtOrDefault(index)}".Trim())) : "no header";

    public IEnumerable<TableRow> Rows => file.Rows(separator).Where(row => row.Line >= firstLine && HoldsData(row)).Select(RefuseOpenQuotation);

    /// <summary>The same for a name however its case, spaces and last full stop were typed.</summary>
    public static string NameKey(string name) => string.Concat(name.TrimEnd('.').Where(letter => !char.IsWhiteSpace(letter))).ToUpperInvariant();

    /// <summary>Null if the table has no such column. Of several columns of text, the one with the earliest name is taken.</summary>
    /// <exception cref="UnusableInputException">Several columns of numbers match, or one is given two different units.</exception>
    public FoundColumn? Find(TableColumn column)
    {
        var found = Enumerable.Range(0, headings.Length).Select(index => Match(column, index)).OfType<FoundColumn>().ToList();
        if (found.Count > 1 && column.Units is not null)
        {
            throw new UnusableInputException($"{Name}: several columns could be {column.Names[0]}: {InputFile.List(found.Select(each => each.Heading))}. Rename all but one.");
        }

        return found.MinBy(each => Array.IndexOf(column.Names, TableColumn.Key(each.Heading)));
    }

    /// <summary>The number as written, in the column's own unit. NaN for an empty cell, and for the usual marks of a missing value.</summary>
    public double Number(TableRow row, FoundColumn? column)
    {
        var cell = row.Text(column);
        if (DecimalMarks.Parse(cell) is not { } value)
        {
            return IsMissing(cell) ? double.NaN : throw Fault(row, $"'{InputFile.List([cell])}' is not a number");
        }

        var grouped = marks.GroupsThousands(cell, column!.Index)
            ?? throw Fault(row, $"in '{cell}' the comma could mark thousands or decimals; write decimals with a point, and thousands with no mark");
        value = grouped ? Math.Round(1000 * value) : value;
        return value is -999 or -9999 or -999.9 or -9999.9 ? double.NaN : value;
    }

    public UnusableInputException Fault(TableRow row, string cause) => new($"{Name}, line {row.Line}: {cause}.");

    private static void RefuseUnlessText(TableFile file)
    {
        using var stream = file.Open();
        var start = new byte[512];
        start = start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        if (!InputFile.IsText(start))
        {
            throw new UnusableInputException($"{file.Name}: {InputFile.Foreign(start, "a table (CSV or other text in UTF-8)").Message}");
        }
    }

    /// <summary>The header is the last row before the numbers that names two of the columns. A title above it may name them too.</summary>
    private static Layout? WithHeader(string separator, List<TableRow> rows, TableColumn[] columns)
    {
        bool NamesColumns(TableRow row) => row.Cells.Count(cell => columns.Any(column => column.UnitIn(cell) is not null)) > 1;
        bool HasNumbers(TableRow row) => !row.IsComment && row.Cells.Count(cell => DecimalMarks.Parse(cell) is not null) > 1;
        var header = rows.SkipWhile(row => !NamesColumns(row)).TakeWhile(row => NamesColumns(row) || !HasNumbers(row)).LastOrDefault(NamesColumns);
        return header is null ? null : new Layout(separator, rows.FindAll(row => row.Line > header.Line), header);
    }

    /// <summary>Most rows begin with two numbers. A row of several cells above them is a header, though not one that was looked for.</summary>
    private static Layout? WithNumbers(string separator, List<TableRow> rows)
    {
        var numbers = rows.FindAll(row => row.Cells is [var first, var second, ..] && DecimalMarks.Parse(first) is not null && DecimalMarks.Parse(second) is not null);
        if (2 * numbers.Count < Math.Max(1, rows.Count(row => !row.IsComment && row.Cells.Any(cell => cell.Any(char.IsAsciiDigit)))))
        {
            return null;
        }

        var header = rows.FindLast(row => row.Line < numbers[0].Line && row.Cells.Count(cell => cell.Length > 0) > 1 && !HasNumber(row));
        return new Layout(separator, rows.FindAll(row => row.Line >= numbers[0].Line), header);
    }

    private static string Examples(TableColumn[] columns) => $"columns such as {string.Join(" and ", columns.Take(2).Select(column => column.Names[0]))}";

    private static bool HasNumber(TableRow row) => !row.IsComment && row.Cells.Any(cell => DecimalMarks.Parse(cell) is not null);

    private static bool IsMissing(string cell) => MissingMarks.Contains(cell, StringComparer.OrdinalIgnoreCase);

    /// <summary>The row has words where numbers belong, and no number there.</summary>
    private bool NamesUnits(TableRow row, TableColumn[] columns)
    {
        var cells = row.Cells.Zip(headings).Where(pair => columns.Any(column => column.Units is not null && column.UnitIn(pair.Second) is not null)).Select(pair => pair.First).ToList();
        return !cells.TrueForAll(IsMissing) && cells.TrueForAll(cell => DecimalMarks.Parse(cell) is null);
    }

    private FoundColumn? Match(TableColumn column, int index)
    {
        if (column.UnitIn(headings[index]) is not { } unit)
        {
            return null;
        }

        var below = column.Units is { Count: > 0 } ? TableColumn.Key(units.ElementAtOrDefault(index) ?? "") : "";
        if (below.Length > 0 && !column.Units!.ContainsKey(below))
        {
            return null;
        }

        if (unit.Length > 0 && below.Length > 0 && column.Units![unit] != column.Units[below])
        {
            throw new UnusableInputException($"{Name}: the column {InputFile.List([headings[index]])} has another unit below it, {InputFile.List([units[index]])}. Correct one of them.");
        }

        unit = below.Length > unit.Length ? below : unit;
        return new FoundColumn(index, headings[index], unit, unit.Length == 0 ? null : column.Units![unit]);
    }

    /// <summary>It is no comment, rule, repeated header or spreadsheet's total.</summary>
    private bool HoldsData(TableRow row) =>
        !row.IsComment
        && Array.Exists(row.Cells, cell => cell.Any(char.IsLetterOrDigit))
        && !Footers.Contains(row.Cells[0].TrimEnd(':'), StringComparer.OrdinalIgnoreCase)
        && !row.Cells.SequenceEqual(headings, StringComparer.OrdinalIgnoreCase)
        && !row.Cells.SequenceEqual(units);

    /// <summary>A quotation mark typed by hand, as a ditto or left open, takes the rows after it into its cell.</summary>
    private TableRow RefuseOpenQuotation(TableRow row)
    {
        var linesInCells = row.Cells.Where(cell => cell.AsSpan().ContainsAny('\n', '\r')).SelectMany(cell => cell.Split('\n', '\r')).Select(line => line.Split(separator));
        return linesInCells.Any(cells => cells.Length >= row.Cells.Length && cells.Count(cell => DecimalMarks.Parse(cell.Trim()) is not null) > 1)
            ? throw Fault(row, "a quotation mark above takes this row into its cell; close or remove it")
            : row;
    }

    /// <param name="Rows">The first rows below the header.</param>
    private sealed record Layout(string Separator, List<TableRow> Rows, TableRow? Header);
}
