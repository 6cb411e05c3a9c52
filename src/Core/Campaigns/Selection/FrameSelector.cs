using System.IO.Enumeration;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Contracts;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Campaigns.Selection;

/// <summary>Applies a <see cref="FrameSelection"/>: by names where they decide for a whole segment, and otherwise by the index.</summary>
internal sealed class FrameSelector(FrameSelection selection)
{
    private readonly Lazy<Region[]> regions = new(() =>
        [.. selection.Bbox is { } box ? [Region.OfBox(box)] : Array.Empty<Region>(), .. selection.Region is { } file ? [Region.Read(file).Region] : Array.Empty<Region>()]);

    private bool ByDate => selection is not { StartDate: null, EndDate: null };

    private bool ByPlace => selection is not { Bbox: null, Region: null };

    /// <summary>Whether the name leaves the file's segment in. An excluded frame stays for now, since the distances of those after it depend on it.</summary>
    public bool MayInclude(FrameName name) =>
        (selection.Segments is null || Matches(selection.Segments, name.Segment ?? name.Id))
        && !Matches(selection.Exclude, name.Segment ?? name.Id)
        && (name.Season is null || IncludesSeason(name.Season))
        && (FrameName.DateIn(name.Id) is not { } day || IncludesDay(day));

    /// <summary>Whether the name is not enough to choose the frame, or to say how far along its segment it lies.</summary>
    public bool NeedsIndex(FrameName name) => ByPlace || Matches(selection.Exclude, name.Id)
        || (ByDate && FrameName.DateIn(name.Id) is null)
        || (name.Season is null && (selection.Seasons is not null || (selection.Exclude?.Any(pattern => !IsArchiveName(pattern)) ?? false)));

    /// <summary>Narrows one segment's choice of files. A file that cannot be read stays chosen, so that it is reported.</summary>
    public FileChoice Narrow(FileChoice choice, string root, FrameIndex index, CancellationToken cancellation)
    {
        var names = choice.Frames.SelectMany(files => files).ToDictionary(path => path, path => FrameName.Parse($"{root}/{path}"));
        if (!names.Values.Any(NeedsIndex))
        {
            return choice;
        }

        var places = index.Places(choice.Frames, cancellation);
        var leftOut = names.Select(file => LeaveOut(file.Key, file.Value, places.GetValueOrDefault(file.Key))).OfType<FrameOutcome>().ToDictionary(file => file.Path);
        var frames = choice.Frames.Select(files => files.Where(path => !leftOut.ContainsKey(path)).ToArray()).Where(files => files.Length > 0).ToList();

        // A whole segment needs no distances from the index, and so gives the same bytes as with no selection.
        var starts = frames.Count == choice.Frames.Count ? [] : places.Where(file => !leftOut.ContainsKey(file.Key) && file.Value.StartMetres is not null);
        return new FileChoice(frames, [.. choice.Skipped, .. leftOut.Values]) { StartMetres = starts.ToDictionary(file => file.Key, file => file.Value.StartMetres!.Value) };
    }

    /// <summary>The segments and frames that the selection names in full.</summary>
    public IEnumerable<string> NamedInFull() => (selection.Segments ?? []).Concat(selection.Exclude ?? []).Where(IsArchiveName);

    private static bool IsArchiveName(string pattern) => pattern.Length > 8 && pattern.All(letter => char.IsAsciiDigit(letter) || letter == '_');

    private static bool Matches(IReadOnlyList<string>? patterns, string name) => patterns?.Any(pattern => FileSystemName.MatchesSimpleExpression(pattern, name)) ?? false;

    private static bool MatchesSeason(IReadOnlyList<string>? patterns, string season) => Matches(patterns, season) || Matches(patterns, season.Split('_')[0]);

    private bool IncludesSeason(string season) => (selection.Seasons is null || MatchesSeason(selection.Seasons, season)) && !MatchesSeason(selection.Exclude, season);

    private bool IncludesDay(DateOnly day) => !(day < selection.StartDate || day > selection.EndDate);

    private FrameOutcome? LeaveOut(string path, FrameName name, FramePlace? place)
    {
        var notChosen = new FrameOutcome(path, Fate.Skipped, Cause: FoundFile.NotChosen);
        if (place is null || Matches(selection.Exclude, name.Id))
        {
            return Matches(selection.Exclude, name.Id) ? notChosen : null;
        }

        var (season, day) = (name.Complete(new Recording(place.Season)).Season, FrameName.DateIn(name.Id) ?? place.Day);
        var unknown = ByPlace && place.Track.Count == 0 ? "position" : ByDate && day is null ? "date" : selection.Seasons is not null && season is null ? "season" : null;
        if (unknown is not null)
        {
            return new FrameOutcome(path, Fate.Skipped, Cause: $"it has no {unknown} to be chosen by") { Warning = $"Frames with no {unknown} were left out of the selection." };
        }

        var included = (season is null || IncludesSeason(season)) && (day is null || IncludesDay(day.Value)) && Array.TrueForAll(regions.Value, region => region.Touches(place.Track));
        return included ? null : notChosen;
    }
}
