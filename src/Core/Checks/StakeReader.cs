using System.Globalization;
using System.Text.RegularExpressions;
using IcePipeline.Accumulation;
using IcePipeline.Tables;

namespace IcePipeline.Checks;

/// <summary>One row of a table of field measurements.</summary>
/// <param name="Site">Its name and method, as far as the table gives them.</param>
/// <param name="Amount">In metres of water: over the whole period, or with <paramref name="PerYear"/>, a year.</param>
/// <param name="Omission">Why the row cannot be used; null if it can.</param>
internal sealed record FieldRecord(string Site, double Latitude, double Longitude, DateOnly Start, DateOnly End, double Amount, double Error, bool PerYear = false, string? Omission = null);

/// <summary>Reads stake and core records in the form of SUMup's surface mass balance tables.</summary>
internal static partial class StakeReader
{
    // No place on the ice sheets gains or loses as much; a larger value is in another unit.
    private const double MaxMetresPerYear = 25;

    private static readonly string[] PlainDates = ["yyyy-M-d", "yyyy/M/d", "yyyy.M.d", "yyyyMMdd", "d.M.yyyy", "d-MMM-yyyy", "d MMM yyyy", "d MMMM yyyy", "MMM d, yyyy", "MMMM d, yyyy"];
    private static readonly string[] SlashedDates = ["d/M/yyyy", "M/d/yyyy"];

    public static IEnumerable<FieldRecord> Read(string name, byte[] bytes)
    {
        var table = new TextTable(name, bytes);
        var (latitude, longitude, amount, error) = (table.Column("latitude", "lat"), table.Column("longitude", "lon"), table.Column("smb", "accumulation"), table.Column("error", "uncertainty", "smberror"));
        var (startDate, endDate, startYear, endYear) = (table.Column("startdate"), table.Column("enddate"), table.Column("startyear", "year"), table.Column("endyear", "year"));
        var (site, method) = (table.Column("name", "site"), table.Column("method"));
        if (latitude is null || longitude is null || amount is null || ((startDate is null || endDate is null) && (startYear is null || endYear is null)))
        {
            throw new UnusableInputException($"{name}: stake records need a header with latitude, longitude and smb, and start_date and end_date or else start_year and end_year.");
        }

        var unit = table.Header[amount.Value].Replace("smb", "", StringComparison.Ordinal).Replace("accumulation", "", StringComparison.Ordinal);
        var perYear = PerYearUnit().IsMatch(unit);
        var metres = unit.Contains("mm", StringComparison.Ordinal) || unit.Contains("kg", StringComparison.Ordinal) ? 0.001 : unit.Contains("cm", StringComparison.Ordinal) ? 0.01 : 1;
        string Label(TableRow row, int? column) => TextTable.Text(row, column) is var text && text.Length > 0 && table.Header[column!.Value].EndsWith("key", StringComparison.Ordinal) ? $"{table.Header[column.Value][..^3]} {text}" : text;
        var slashed = new Lazy<string?>(() => SlashedOrder(table.Rows.SelectMany(row => new[] { Day(row, startDate), Day(row, endDate) })));
        var spellings = new Dictionary<string, string>();
        string Spelled(string text) => spellings.TryAdd(TextTable.NameKey(text), text) ? text : spellings[TextTable.NameKey(text)];
        return table.Rows.Select(row =>
        {
            var (north, east, value) = (table.Number(row, latitude), table.Number(row, longitude), metres * table.Number(row, amount));
            var period = Date(table, row, startDate, slashed) is { } start && Date(table, row, endDate, slashed) is { } end ? (start, end) : Years(table.Number(row, startYear), table.Number(row, endYear), north);
            var (first, last) = period.GetValueOrDefault();
            if (Math.Abs(north) > 90 || Math.Abs(east) > 360)
            {
                throw table.Fault(row, "its latitude and longitude are not in degrees");
            }

            if (period is not null && Math.Abs(value) > MaxMetresPerYear * (perYear ? 1 : Math.Max(1, last.Year - first.Year + 1)))
            {
                throw table.Fault(row, $"{TextTable.Text(row, amount)} is too much for metres of water; if it is millimetres, name the column smb_mm");
            }

            var omission = double.IsNaN(north + east + value) || period is null ? "with no position, period or amount"
                : last <= first ? "whose period does not end after it starts"
                : TextTable.Text(row, method).Contains("radar", StringComparison.OrdinalIgnoreCase) ? "that were themselves measured by radar"
                : null;
            var label = string.Join(", ", new[] { Label(row, site), Label(row, method) }.Where(part => part.Length > 0).Select(Spelled));
            return new FieldRecord(label, north, Math.IEEERemainder(east, 360), first, last, value, Math.Abs(metres * table.Number(row, error)), perYear, omission);
        });
    }

    /// <summary>One year is a calendar year. Two are the summers of the layers that bound the snow.</summary>
    private static (DateOnly, DateOnly)? Years(double start, double end, double latitude)
    {
        DateOnly Day(double year) => double.IsInteger(year)
            ? new SnowYear(default, Southern: latitude < -30).EndOfSummer((int)year)
            : new DateOnly((int)year, 1, 1).AddDays((int)(year % 1 * 365));
        return !(start is >= 1 and < 3000 && end is >= 1 and < 3000) ? null
            : start == end ? (new DateOnly((int)start, 1, 1), new DateOnly((int)start + 1, 1, 1))
            : (Day(start), Day(end));
    }

    private static DateOnly? Date(TextTable table, TableRow row, int? column, Lazy<string?> slashed)
    {
        var day = Day(row, column);
        return !day.Any(char.IsAsciiDigit) || day.StartsWith("-999", StringComparison.Ordinal) ? null
            : (Parse(day, PlainDates) ?? (slashed.Value is { } order ? Parse(day, order) : null))
            ?? throw table.Fault(row, $"the date '{day}' cannot be read without doubt; write it as 2004-09-01");
    }

    /// <summary>A cell without its time of day.</summary>
    private static string Day(TableRow row, int? column)
    {
        var text = TextTable.Text(row, column);
        return text.IndexOf(':', StringComparison.Ordinal) is > 0 and var colon && text.LastIndexOfAny([' ', 'T'], colon) is > 0 and var cut ? text[..cut] : text;
    }

    /// <summary>Day first or month first, if only one of them fits every such date in the table.</summary>
    private static string? SlashedOrder(IEnumerable<string> days)
    {
        var doubtful = days.Where(day => Parse(day, SlashedDates) is not null).ToHashSet();
        return Array.FindAll(SlashedDates, order => doubtful.All(day => Parse(day, order) is not null)) is [var only] ? only : null;
    }

    private static DateOnly? Parse(string day, params string[] formats) =>
        DateOnly.TryParseExact(day, formats, CultureInfo.InvariantCulture, DateTimeStyles.None, out var date) && date.Year < 3000 ? date : null;

    [GeneratedRegex("yr|year|annum|rate|(we|m|m2)a1?$")]
    private static partial Regex PerYearUnit();
}
