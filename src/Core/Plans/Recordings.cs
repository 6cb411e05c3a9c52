using IcePipeline.Radar;

namespace IcePipeline.Plans;

/// <summary>A segment's name is unique only within a season and a radar. Where folders do not tell those apart, the frames' contents may.</summary>
internal static class Recordings
{
    public static bool Differ(Recording a, Recording b) => Conflict(a.Season, b.Season) || Conflict(Family(a.Radar), Family(b.Radar));

    /// <summary>Divides the traced frames of one name into segments, with an id for each. Nearly always there is one.</summary>
    public static IEnumerable<(string Id, IReadOnlyList<FrameOutcome> Frames)> Divide(string id, IReadOnlyList<FrameOutcome> frames)
    {
        var seasons = Varies(frames.Select(frame => frame.Recording!.Season));
        var radars = Varies(frames.Select(frame => Family(frame.Recording!.Radar)));
        var hasData = frames.Any(frame => !frame.Recording!.Picture);
        return frames.GroupBy(IdOf, StringComparer.OrdinalIgnoreCase).Select(group => (group.Key, (IReadOnlyList<FrameOutcome>)[.. group]));

        // A picture has no scale, so its layers cannot be joined to those of the data files beside it.
        string IdOf(FrameOutcome frame) => hasData && frame.Recording!.Picture
            ? $"{id}--pictures"
            : id + (seasons ? $"--{frame.Recording!.Season}" : "") + (radars ? $"--{Family(frame.Recording!.Radar)}" : "");
    }

    private static bool Varies(IEnumerable<string?> names) => names.OfType<string>().Distinct(StringComparer.OrdinalIgnoreCase).Count() > 1;

    private static bool Conflict(string? a, string? b) => Varies([a, b]);

    // One file says snow2 where another of the same frame says snow.
    private static string? Family(string? radar) => radar is null ? null : string.Concat(radar.TakeWhile(char.IsLetter));
}
