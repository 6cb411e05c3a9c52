using IcePipeline.Pipeline.Read;

namespace IcePipeline.Campaigns.Plans;

/// <summary>A segment's name is unique only within a season and a radar. This tells apart the recordings that share one.</summary>
internal static class Recordings
{
    /// <summary>Whether they are known to be of different seasons or radars.</summary>
    public static bool Differ(Recording a, Recording b) => Conflict(a.Season, b.Season) || Conflict(RadarKinds.Of(a.Radar), RadarKinds.Of(b.Radar));

    /// <summary>Groups by season, and then by radar. Each suffix names only what tells its group from the others, so nearly always there is one, and it is empty.</summary>
    public static IEnumerable<(string Suffix, List<T> Items)> Group<T>(IEnumerable<T> items, Func<T, Recording> recordingOf) =>
        from season in Split(items, item => recordingOf(item).Season)
        from radar in Split(season.Items, item => RadarKinds.Of(recordingOf(item).Radar))
        select (season.Suffix + radar.Suffix, radar.Items);

    /// <summary>Divides the traced frames of one name into segments, with an id for each.</summary>
    public static IEnumerable<(string Id, IReadOnlyList<FrameOutcome> Frames)> Divide(string id, IReadOnlyList<FrameOutcome> frames)
    {
        // A picture has no scale, so its layers cannot be joined to those of the data files beside it.
        var hasData = frames.Any(frame => !frame.Recording!.Picture);
        return
            from kind in frames.GroupBy(frame => hasData && frame.Recording!.Picture ? "--pictures" : "")
            from recording in Group(kind, frame => FrameName.Parse(frame.Path).Complete(frame.Recording!))
            select (id + recording.Suffix + kind.Key, (IReadOnlyList<FrameOutcome>)recording.Items);
    }

    private static bool Conflict(string? a, string? b) => a is not null && b is not null && !a.Equals(b, StringComparison.OrdinalIgnoreCase);

    // Where only one value is known, those that name none are taken to have it.
    private static IEnumerable<(string Suffix, List<T> Items)> Split<T>(IEnumerable<T> items, Func<T, string?> valueOf)
    {
        var groups = items.GroupBy(valueOf, StringComparer.OrdinalIgnoreCase).ToList();
        return groups.Count(group => group.Key is not null) > 1
            ? groups.Select(group => (group.Key is null ? "" : $"--{group.Key}", group.ToList()))
            : groups.Take(1).Select(_ => ("", items.ToList()));
    }
}
