using System.Globalization;
using System.Text.RegularExpressions;

namespace IcePipeline.Pipeline.Read;

/// <summary>The time units of the CF conventions, such as "microseconds" and "seconds since 2012-03-30 00:00:00".</summary>
internal static partial class TimeUnits
{
    /// <summary>The length of the unit, or null if it is not known.</summary>
    public static double? Seconds(string? unit) => unit?.Trim().ToLowerInvariant() switch
    {
        "ns" or "nanosecond" or "nanoseconds" => 1e-9,
        "us" or "µs" or "μs" or "usec" or "microsecond" or "microseconds" => 1e-6,
        "ms" or "millisecond" or "milliseconds" => 1e-3,
        "s" or "sec" or "secs" or "second" or "seconds" => 1,
        "min" or "minute" or "minutes" => 60,
        "h" or "hour" or "hours" => 3600,
        "d" or "day" or "days" => 86_400,
        _ => null,
    };

    /// <summary>The length of the unit and the UTC seconds from 1970 to its origin, or null if the text gives neither.</summary>
    public static (double UnitSeconds, double OriginSeconds)? Since(string? units)
    {
        var match = SincePattern().Match(units ?? "");
        return Seconds(match.Groups["unit"].Value) is { } unit
            && DateTimeOffset.TryParse(match.Groups["origin"].Value, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var origin)
            ? (unit, (origin - DateTimeOffset.UnixEpoch).TotalSeconds)
            : null;
    }

    [GeneratedRegex(@"(?<unit>\b\w{1,12}) +since +(?<origin>\d{4}-\d\d?-\d\d?([ T]\d\d?:\d\d?(:\d\d?(\.\d+)?)?( ?[+-]\d\d?:?\d\d)?)?)", RegexOptions.IgnoreCase)]
    private static partial Regex SincePattern();
}
