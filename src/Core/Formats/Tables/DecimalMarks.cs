using System.Globalization;
using System.Text.RegularExpressions;

namespace IcePipeline.Formats.Tables;

/// <summary>Reads numbers with a decimal point or comma. Whether 1,200 or 1.200 is over a thousand is told by the table's other numbers.</summary>
internal sealed partial class DecimalMarks
{
    private readonly List<int> _pointsOverCommas = [];
    private readonly int _inAllColumns;
    private readonly bool _commaIsUsual;

    public DecimalMarks(IEnumerable<string[]> rows, string separator)
    {
        foreach (var (column, cell) in rows.SelectMany(row => row.Index()))
        {
            _pointsOverCommas.AddRange(column < _pointsOverCommas.Count ? [] : [0]);
            _pointsOverCommas[column] += MayBeGrouped().IsMatch(cell) || Parse(cell) is null ? 0 : Math.Sign(cell.LastIndexOf('.') - cell.LastIndexOf(','));
        }

        _inAllColumns = _pointsOverCommas.Sum();

        // Spreadsheets separate by semicolons where the comma is the decimal mark.
        _commaIsUsual = separator == ";";
    }

    /// <summary>A lone comma is a decimal comma. Beside a point, whichever comes first groups thousands.</summary>
    public static double? Parse(string cell)
    {
        if (double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var usual))
        {
            return double.IsFinite(usual) ? usual : null;
        }

        var plain = string.Concat(cell.Where(letter => !char.IsWhiteSpace(letter) && letter != '\'')).Replace('−', '-');
        var (comma, point) = (plain.IndexOf(',', StringComparison.Ordinal), plain.IndexOf('.', StringComparison.Ordinal));
        plain = comma < 0 ? plain : point > comma ? plain.Replace(",", "", StringComparison.Ordinal) : plain.Replace(".", "", StringComparison.Ordinal).Replace(',', '.');
        return !cell.Contains(' ', StringComparison.Ordinal) && cell.Count(letter => letter == ',') < 2
            && double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value) ? value : null;
    }

    /// <summary>Whether a cell's one mark groups thousands; null if nothing tells.</summary>
    public bool? GroupsThousands(string cell, int column)
    {
        if (!MayBeGrouped().IsMatch(cell))
        {
            return false;
        }

        var lead = _pointsOverCommas.ElementAtOrDefault(column) is not 0 and var own ? own : _inAllColumns;
        return cell[^4] == '.' ? lead < 0 : lead != 0 ? lead > 0 : _commaIsUsual ? false : null;
    }

    [GeneratedRegex(@"^[-+−]?[1-9][0-9]{0,2}[.,][0-9]{3}\z")]
    private static partial Regex MayBeGrouped();
}
