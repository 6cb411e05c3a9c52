using System.Globalization;
using System.Text.RegularExpressions;
using IcePipeline.Common;
using IcePipeline.Formats.NetCdf;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Pipeline.Date.Climate;

/// <summary>The days that each map of a NetCDF variable stands for: by the time's bounds, or else the day, month or year in which its time falls.</summary>
internal static partial class TimeSteps
{
    private const int LongestYearDays = 370;

    /// <returns>Null for a long-term mean.</returns>
    public static TimeStep[]? Of(NetCdfFile file, NetCdfVariable map)
    {
        var count = map.Shape.Length == 2 ? 1 : map.Shape[0];
        var time = map.Shape.Length == 2 ? null : file.Find(map.Dimensions[0], "time", "year");
        var dayOf = time?.Shape is [var length] && length == count ? Calendar(time) : null;
        if (dayOf is not null && file.Find(time!.Text("bounds"), "time_bnds") is { Shape: [var rows, 2] } bounds && rows == count)
        {
            TimeStep[] bounded = [.. bounds.Read().Select(dayOf).Chunk(2).Select(ends => new TimeStep(ends[0], ends[1]))];
            if (bounded is [{ Days: > LongestYearDays }])
            {
                return null;
            }

            // Some writers end a step on its last day, or give it no length. Their bounds are not used.
            if (bounded[0].Days > 0 && bounded.Zip(bounded.Skip(1)).All(pair => pair.First.End == pair.Second.Start && pair.Second.Days > 0))
            {
                return bounded;
            }
        }

        return count == 1 ? null
            : dayOf is not null ? FromTimes(map.Name, [.. time!.Read().Select(dayOf)])
            : throw new UnusableInputException($"{map.Name} has {count} maps and no times. Its first dimension must be time, in years or with units such as 'days since 1979-01-01'.");
    }

    private static TimeStep[] FromTimes(string variable, DateOnly[] days)
    {
        TimeStep Step(DateOnly day, int apart) => apart switch
        {
            1 => new(day, day.AddDays(1)),
            >= 27 and <= 32 => new(day.AddDays(1 - day.Day), day.AddDays(1 - day.Day).AddMonths(1)),
            >= 360 and <= LongestYearDays => new(new(day.Year, 1, 1), new(day.Year + 1, 1, 1)),
            _ => throw new UnusableInputException($"the times of {variable} are {apart} days apart. They must rise by days, months or years."),
        };
        var least = days.Zip(days.Skip(1), (earlier, later) => later.DayNumber - earlier.DayNumber).Min();
        var steps = Array.ConvertAll(days, day => Step(day, least));
        return steps.Distinct().Count() == steps.Length ? steps : throw new UnusableInputException($"two times of {variable} fall in one month or year.");
    }

    /// <summary>How a time gives a day; null if its units do not say.</summary>
    private static Func<double, DateOnly>? Calendar(NetCdfVariable time)
    {
        var units = time.Text("units") ?? "";
        var since = Since().Match(units);
        if (!since.Success)
        {
            var countsYears = $"{units} {time.Name}".Contains("year", StringComparison.OrdinalIgnoreCase) || time.Read().All(value => value is > 1000 and < 2500);
            return countsYears ? year => new DateOnly((int)year, 1, 1).AddDays((int)(year % 1 * 365)) : null;
        }

        var (unit, calendar) = (since.Groups["unit"].Value.ToLowerInvariant(), time.Text("calendar")?.ToLowerInvariant());
        var origin = DateTime.Parse(since.Groups["origin"].Value, CultureInfo.InvariantCulture);
        if (unit is "month" or "months" or "year" or "years")
        {
            var months = unit[0] == 'y' ? 12 : 1;
            return value => DateOnly.FromDateTime(origin.AddMonths((int)Math.Floor(months * value + 1e-3)));
        }

        return TimeUnits.Seconds(unit) is { } seconds ? value => AddDays(origin, value * seconds / 86_400, calendar) : null;
    }

    private static DateOnly AddDays(DateTime origin, double days, string? calendar)
    {
        // A second is added so that a time rounded to just before midnight falls on its own day.
        var whole = (int)Math.Floor(days + origin.TimeOfDay.TotalDays + 1e-5);
        const int commonYear = 2001;
        if (calendar is "noleap" or "365_day")
        {
            var (year, day) = Math.DivRem(365 * origin.Year + new DateOnly(commonYear, origin.Month, origin.Day).DayOfYear - 1 + whole, 365);
            return new DateOnly(commonYear, 1, 1).AddDays(day).AddYears(year - commonYear);
        }

        if (calendar == "360_day")
        {
            var (months, day) = Math.DivRem(30 * (origin.Month - 1) + origin.Day - 1 + whole, 30);
            return new DateOnly(origin.Year, 1, 1 + Math.Min(day, 27)).AddMonths(months);
        }

        return DateOnly.FromDateTime(origin).AddDays(whole);
    }

    [GeneratedRegex(@"(?<unit>\b\w{1,12}) +since +(?<origin>\d{4}-\d\d?-\d\d?([ T]\d\d?:\d\d?)?)", RegexOptions.IgnoreCase)]
    private static partial Regex Since();
}
