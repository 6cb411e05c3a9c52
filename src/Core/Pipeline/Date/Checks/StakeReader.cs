using System.Globalization;
using System.Text.RegularExpressions;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Formats.Tables;

namespace IcePipeline.Pipeline.Date.Checks;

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

    private static readonly Dictionary<string, double> WaterUnits =
        (from amount in TableColumn.UnitsOf((1, "m"), (0.01, "cm"), (0.001, "mm kg kgm kgm2"))
         from water in " we weq water waterequivalent".Split(' ')
         from time in " a a1 y y1 yr yr1 year year1 peryr peryear perannum".Split(' ')
         select (Unit: amount.Key + water + time, amount.Value)).Concat([("we", 1), ("peryr", 1), ("peryear", 1)]).DistinctBy(unit => unit.Item1).ToDictionary();

    private static readonly TableColumn Amount = new(["smb", "accumulation", "smbrate", "accumulationrate", "smbperyear", "accumulationperyear"], WaterUnits);
    private static readonly TableColumn Error = new(["error", "uncertainty", "smberror", "smbuncertainty", "accumulationerror"], WaterUnits);
    private static readonly TableColumn StartDate = TableColumn.Text("startdate"), EndDate = TableColumn.Text("enddate");
    private static readonly TableColumn StartYear = TableColumn.Number("startyear"), EndYear = TableColumn.Number("endyear"), Year = TableColumn.Number("year");
    private static readonly TableColumn Site = TableColumn.Text("name", "site", "sitename", "namekey", "sitekey", "siteid");
    private static readonly TableColumn Method = TableColumn.Text("method", "methodshort"), MethodKey = TableColumn.Number("methodkey");

    /// <param name="methods">Finds the table that explains the numbers in a column method_key.</param>
    public static IEnumerable<FieldRecord> Read(TableFile file, Func<TableFile?> methods, MonthDay? layerDay = null)
    {
        var table = new TextTable(file, TableColumn.Latitude, TableColumn.Longitude, Amount, Error, StartDate, EndDate, StartYear, EndYear, Year, Site, Method, MethodKey);
        var (latitude, longitude, amount, error) = (table.Find(TableColumn.Latitude), table.Find(TableColumn.Longitude), table.Find(Amount), table.Find(Error));
        var (startDate, endDate) = (table.Find(StartDate), table.Find(EndDate));
        var (startYear, endYear) = (table.Find(StartYear) ?? table.Find(Year), table.Find(EndYear) ?? table.Find(Year));
        if (latitude is null || longitude is null || amount is null || ((startDate is null || endDate is null) && (startYear is null || endYear is null)))
        {
            throw new UnusableInputException(
                $"{file.Name}: stake records need a header with latitude, longitude and smb (in m, cm or mm of water), and start_date and end_date or else start_year and end_year. It has {table.Headings}.");
        }

        var (perYear, metres) = (PerYearUnit().IsMatch(TableColumn.Key(amount.Heading)) || PerYearUnit().IsMatch(amount.Unit), amount.Factor ?? 1);
        var site = table.Find(Site);
        var methodOf = MethodsOf(table, methods);
        var slashed = new Lazy<string?>(() => SlashedOrder(table.Rows.SelectMany(row => new[] { Day(row, startDate), Day(row, endDate) })));
        var spellings = new Dictionary<string, string>();
        string Spelled(string text) => spellings.TryAdd(TextTable.NameKey(text), text) ? text : spellings[TextTable.NameKey(text)];
        string NameOf(TableRow row) => row.Text(site) is { Length: > 0 } key && site!.Heading.EndsWith("key", StringComparison.OrdinalIgnoreCase) ? $"name {key}" : row.Text(site);
        return table.Rows.Select(row =>
        {
            var (north, east, value) = (table.Number(row, latitude), table.Number(row, longitude), metres * table.Number(row, amount));
            var period = Date(table, row, startDate, slashed) is { } start && Date(table, row, endDate, slashed) is { } end ? (start, end) : Years(table.Number(row, startYear), table.Number(row, endYear), north, layerDay);
            var (first, last) = period.GetValueOrDefault();
            if (Math.Abs(north) > 90 || Math.Abs(east) > 360)
            {
                throw table.Fault(row, "its latitude and longitude are not in degrees");
            }

            if (period is not null && Math.Abs(value) > MaxMetresPerYear * (perYear ? 1 : Math.Max(1, last.Year - first.Year + 1)))
            {
                throw table.Fault(row, $"{row.Text(amount)} is too much for metres of water; if it is millimetres, name the column smb_mm");
            }

            var method = methodOf(row);
            var omission = double.IsNaN(north + east + value) || period is null ? "with no position, period or amount"
                : last <= first ? "whose period does not end after it starts"
                : method is null ? "whose method_key is not in the table of methods"
                : RadarMethod().IsMatch(method) ? "that were themselves measured by radar"
                : null;
            var label = string.Join(", ", new[] { NameOf(row), method ?? "" }.Where(part => part.Length > 0).Select(Spelled));
            return new FieldRecord(label, north, Math.IEEERemainder(east, 360), first, last, value, Math.Abs((error?.Factor ?? metres) * table.Number(row, error)), perYear, omission);
        });
    }

    /// <summary>Gives a row's method in words: empty if it names none, and null if its key is not explained.</summary>
    private static Func<TableRow, string?> MethodsOf(TextTable table, Func<TableFile?> findMethods)
    {
        var method = table.Find(Method);
        if (method is not null || table.Find(MethodKey) is not { } key)
        {
            return row => row.Text(method);
        }

        var keyColumn = TableColumn.Number("key", "methodkey");
        var methods = new TextTable(
            findMethods() ?? throw new UnusableInputException(
                $"{table.Name}: its column method_key is explained by SUMup's file that ends in _methods.tsv, which is not beside it. " +
                "Put it there, since records that were measured by radar are no independent check and must be left out."),
            keyColumn,
            Method);
        if ((methods.Find(keyColumn), methods.Find(Method)) is not ({ } keys, { } words))
        {
            throw new UnusableInputException($"{methods.Name}: a table of methods needs the columns key and method. It has {methods.Headings}.");
        }

        var byKey = methods.Rows.Select(row => (Key: methods.Number(row, keys), Method: row.Text(words))).DistinctBy(row => row.Key).ToDictionary();
        return row => table.Number(row, key) is var number && double.IsNaN(number) ? "" : byKey.GetValueOrDefault(number);
    }

    /// <summary>One year is a calendar year. Two are the summers of the layers that bound the snow.</summary>
    private static (DateOnly, DateOnly)? Years(double start, double end, double latitude, MonthDay? layerDay)
    {
        DateOnly Day(double year) => double.IsInteger(year)
            ? new SnowYear(default, Southern: latitude < -30, layerDay).EndOfSummer((int)year)
            : new DateOnly((int)year, 1, 1).AddDays((int)(year % 1 * 365));
        return !(start is >= 1 and < 3000 && end is >= 1 and < 3000) ? null
            : start == end ? (new DateOnly((int)start, 1, 1), new DateOnly((int)start + 1, 1, 1))
            : (Day(start), Day(end));
    }

    private static DateOnly? Date(TextTable table, TableRow row, FoundColumn? column, Lazy<string?> slashed)
    {
        var day = Day(row, column);
        return !day.Any(char.IsAsciiDigit) || day.StartsWith("-999", StringComparison.Ordinal) ? null
            : (Parse(day, PlainDates) ?? (slashed.Value is { } order ? Parse(day, order) : null))
            ?? throw table.Fault(row, $"the date '{day}' cannot be read without doubt; write it as 2004-09-01");
    }

    /// <summary>A cell without its time of day.</summary>
    private static string Day(TableRow row, FoundColumn? column)
    {
        var text = row.Text(column);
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

    [GeneratedRegex("yr|year|annum|rate|(we|weq|m|m2)[ay]1?$")]
    private static partial Regex PerYearUnit();

    [GeneratedRegex(@"radar|radio.?echo|icebridge|\b(GPR|A?pRES|ASIRAS|OIB)\b", RegexOptions.IgnoreCase)]
    private static partial Regex RadarMethod();
}
