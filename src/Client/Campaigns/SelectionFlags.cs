using System.CommandLine;
using System.Globalization;
using IcePipeline.Client.Commands;
using IcePipeline.Common;
using IcePipeline.Contracts;

namespace IcePipeline.Client.Campaigns;

/// <summary>The flags that choose among the input's frames.</summary>
internal static class SelectionFlags
{
    private static readonly Option<string?> Bbox = new("--bbox") { Description = "Only frames that touch this box, in degrees.", HelpName = "W,S,E,N" };

    private static readonly Option<string?> Region = new("--region") { Description = "Only frames that touch a polygon of this GeoJSON file.", HelpName = "FILE" };

    private static readonly Option<string?> StartDate = new("--start-date") { Description = "Only frames flown on this day or later.", HelpName = "YYYY-MM-DD" };

    private static readonly Option<string?> EndDate = new("--end-date") { Description = "Only frames flown on this day or earlier.", HelpName = "YYYY-MM-DD" };

    private static readonly Option<string[]> Seasons = new("--season") { Description = "Only these seasons, such as 2012_Greenland_P3,2013.", HelpName = "NAMES" };

    private static readonly Option<string[]> Segments = new("--segment") { Description = "Only these segments, such as 20120330_04,20120402_*.", HelpName = "NAMES" };

    private static readonly Option<string[]> Exclude = new("--exclude") { Description = "Leave out these seasons, segments or frames.", HelpName = "NAMES" };

    public static Option[] All { get; } = [Bbox, Region, StartDate, EndDate, Seasons, Segments, Exclude];

    /// <summary>Null if none is given.</summary>
    public static FrameSelection? Read(Invocation call)
    {
        var selection = new FrameSelection
        {
            Bbox = call.Get(Bbox)?.Split(',').Select(part => double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out var degrees) && double.IsFinite(degrees)
                ? degrees
                : throw new UnusableInputException($"--bbox has '{part}', which is not a number. Give west,south,east,north in degrees, such as -45,70,-35,75.")).ToArray(),
            Region = call.Get(Region),
            StartDate = Day(call, StartDate),
            EndDate = Day(call, EndDate),
            Seasons = Names(call, Seasons),
            Segments = Names(call, Segments),
            Exclude = Names(call, Exclude),
        };
        return selection == new FrameSelection() ? null : selection;
    }

    private static DateOnly? Day(Invocation call, Option<string?> flag) => call.Get(flag) is not { } text ? null
        : DateOnly.TryParseExact(text, ["yyyy-M-d", "yyyyMMdd", "yyyy/M/d"], CultureInfo.InvariantCulture, DateTimeStyles.None, out var day) ? day
        : throw new UnusableInputException($"{flag.Name} is '{text}'; it must be a day written as YYYY-MM-DD.");

    private static string[]? Names(Invocation call, Option<string[]> flag) =>
        (call.Get(flag) ?? []).SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)).ToArray() is [_, ..] names ? names : null;
}
