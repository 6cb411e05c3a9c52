using IcePipeline.Contracts;

namespace IcePipeline.Pipeline.Date.Checks;

/// <summary>The snow of a year or more at a site, in metres of water a year.</summary>
/// <param name="End">The first day after it.</param>
/// <param name="Records">How many rows went into it.</param>
internal sealed record FieldPeriod(DateOnly Start, DateOnly End, double Rate, double Error, int Records)
{
    public double Years => (End.DayNumber - Start.DayNumber) / 365.25;
}

/// <summary>The records of one name and place.</summary>
internal sealed class FieldSite(FieldRecord first, MonthDay? layerDay)
{
    // Stakes that are read once a year are not read on the same day.
    private const int LeastYearDays = 300;
    private const int MaxMissingDays = 7;

    // A period that ends this near the end of summer is taken to end at the layer.
    private const double SnapYears = 0.09;

    private readonly SnowYear _calendar = new(first.Start, Southern: first.Latitude < -30, layerDay);

    public List<FieldRecord> Records { get; } = [];

    public double Latitude => first.Latitude;

    public double Longitude => first.Longitude;

    public string Name => first.Site.Length > 0 ? first.Site : FormattableString.Invariant($"{Latitude:F3}, {Longitude:F3}");

    /// <summary>A day in years that are whole at the end of summer.</summary>
    public double InSnowYears(DateOnly day)
    {
        var years = day.Year + (day.DayNumber - _calendar.EndOfSummer(day.Year).DayNumber) / 365.25;
        return Math.Abs(years - Math.Round(years)) <= SnapYears ? Math.Round(years) : years;
    }

    /// <summary>Records of about a year or more as they are, and shorter ones summed from one summer's end to the next.</summary>
    /// <param name="incomplete">Is given the years that the short records do not cover.</param>
    public List<FieldPeriod> Periods(ICollection<int> incomplete)
    {
        var starts = Records.Select(record => record.Start).ToHashSet();
        var periods = Records.Select(record =>
        {
            // A table may end a period on its last day, or on the day that the next begins.
            var next = record.End.AddDays(1);
            var end = !starts.Contains(record.End) && (starts.Contains(next) || (next.Day == 1 && record.Start.Day == 1)) ? next : record.End;
            var years = record.PerYear ? 1 : YearsBetween(record.Start, end);
            return new FieldPeriod(record.Start, end, record.Amount / years, record.Error / years, 1);
        }).ToLookup(period => period.End.DayNumber - period.Start.DayNumber >= LeastYearDays);

        var summed = periods[false].SelectMany(period => new[] { YearOf(period.Start), YearOf(period.End.AddDays(-1)) }.Distinct().Select(year => (year, period)))
            .GroupBy(part => part.year, part => part.period).OrderBy(year => year.Key).Select(year => (Year: year.Key, Sum: Sum(year.Key, [.. year]))).ToList();
        summed.FindAll(year => year.Sum is null).ForEach(year => incomplete.Add(year.Year));
        return [.. periods[true].Concat(summed.Select(year => year.Sum).OfType<FieldPeriod>()).OrderBy(period => period.Start).ThenBy(period => period.End)];
    }

    /// <summary>A whole year counts as one, leap day or not.</summary>
    private static double YearsBetween(DateOnly start, DateOnly end) => (start.Month, start.Day) == (end.Month, end.Day) ? end.Year - start.Year : (end.DayNumber - start.DayNumber) / 365.25;

    private int YearOf(DateOnly day) => day >= _calendar.EndOfSummer(day.Year) ? day.Year : Math.Max(1, day.Year - 1);

    /// <summary>Day by day, so that a reading across the end of summer is shared out, and several stakes are averaged rather than added.</summary>
    private FieldPeriod? Sum(int year, FieldPeriod[] readings)
    {
        var (start, end) = (_calendar.EndOfSummer(year), _calendar.EndOfSummer(year + 1));
        var (stakes, amount, variance) = (new int[end.DayNumber - start.DayNumber], 0.0, 0.0);
        IEnumerable<int> Days(FieldPeriod reading)
        {
            var from = Math.Max(0, reading.Start.DayNumber - start.DayNumber);
            return Enumerable.Range(from, Math.Max(0, Math.Min(stakes.Length, reading.End.DayNumber - start.DayNumber) - from));
        }

        foreach (var day in readings.SelectMany(Days))
        {
            stakes[day]++;
        }

        foreach (var reading in readings)
        {
            var years = Days(reading).Sum(day => 1.0 / stakes[day]) / 365.25;
            (amount, variance) = (amount + reading.Rate * years, variance + Math.Pow(reading.Error * years, 2));
        }

        var covered = stakes.Count(count => count > 0);
        return stakes.Length - covered > MaxMissingDays ? null : new FieldPeriod(start, end, amount * stakes.Length / covered, Math.Sqrt(variance), readings.Length);
    }
}
