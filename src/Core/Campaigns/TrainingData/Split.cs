using System.Text.RegularExpressions;
using IcePipeline.Common;
using IcePipeline.Formats;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Campaigns.TrainingData;

/// <summary>Frames set apart from the rest. Neighbouring frames show the same snow, so they never fall on both sides.</summary>
/// <param name="Note">What the user should know, if the split is weaker than they asked for.</param>
internal sealed partial record Split(IReadOnlyList<LabelledEntry> Kept, IReadOnlyList<LabelledEntry> Held, string? Note)
{
    /// <summary>Along the track, wherever the files lie and however they were listed.</summary>
    public static LabelledEntry[] InOrder(IEnumerable<LabelledEntry> frames) =>
    [
        .. frames.OrderBy(frame => frame.Segment, StringComparer.Ordinal)
            .ThenBy(frame => Digits().Replace(FrameName.Parse(frame.Name).Id, number => number.Value.PadLeft(20, '0')), StringComparer.Ordinal)
            .ThenBy(frame => frame.Digest, StringComparer.Ordinal),
    ];

    /// <summary>It takes no seed, so that runs with different seeds are judged on the same frames.</summary>
    /// <param name="purpose">What the held frames are for, as a word.</param>
    public static Split Of(IReadOnlyList<LabelledEntry> frames, double share, SplitBy by, string purpose)
    {
        var wanted = Math.Max(1, share * frames.Count);
        if (by == SplitBy.Season && ByGroup(frames, wanted, frame => frame.Season) is { } seasons)
        {
            return seasons;
        }

        var note = by == SplitBy.Season ? $"There is only one season to take the {purpose} frames from, so they are whole segments of it." : null;
        return ByGroup(frames, wanted, frame => frame.Segment) is { } segments ? segments with { Note = note } : ByBlock(frames, share, purpose);
    }

    /// <summary>Past seasons to learn from, and later ones to be judged on.</summary>
    public static (IReadOnlyList<LabelledEntry> Past, IReadOnlyList<LabelledEntry> Later) ByYear(IReadOnlyList<LabelledEntry> frames, int firstLaterYear)
    {
        var sides = frames.ToLookup(frame => frame.Season.Length >= 4 && int.TryParse(frame.Season.AsSpan(0, 4), out var year)
            ? year >= firstLaterYear
            : throw new UnusableInputException($"{frame.Name}: --test-from needs each frame's year, and neither its name, its folders nor its contents give one."));
        return sides.Count == 2
            ? ([.. sides[false]], [.. sides[true]])
            : throw new UnusableInputException($"--test-from {firstLaterYear} leaves no frames on one side. The seasons are {InputFile.List(frames.Select(frame => frame.Season).Distinct().Order())}.");
    }

    private static Split? ByGroup(IReadOnlyList<LabelledEntry> frames, double wanted, Func<LabelledEntry, string> groupOf)
    {
        var groups = frames.CountBy(groupOf).OrderBy(group => Digests.OfValues(group.Key), StringComparer.Ordinal).ToList();
        if (groups.Count < 2)
        {
            return null;
        }

        var (held, count) = (new HashSet<string>(), 0);
        foreach (var (name, size) in groups)
        {
            if (Math.Abs(count + size - wanted) < Math.Abs(count - wanted) && held.Count < groups.Count - 1)
            {
                held.Add(name);
                count += size;
            }
        }

        held = held.Count > 0 ? held : [groups.MinBy(group => group.Value).Key];

        // One copy of a segment may name its season where another does not.
        var segments = frames.Where(frame => held.Contains(groupOf(frame))).Select(frame => frame.Segment).ToHashSet();
        var sides = frames.ToLookup(frame => segments.Contains(frame.Segment));
        return sides.Count == 2 ? new Split([.. sides[false]], [.. sides[true]], null) : null;
    }

    private static Split ByBlock(IReadOnlyList<LabelledEntry> frames, double share, string purpose)
    {
        // Two products of a segment may number the same ground differently.
        var track = InOrder(frames.GroupBy(frame => FrameName.Parse(frame.Name).Product).MaxBy(product => product.Count())!);
        var places = track.GroupBy(frame => FrameName.Parse(frame.Name).Id).ToList();
        var (held, gap) = (Math.Max(1, (int)Math.Round(share * places.Count)), places.Count < 20 ? 1 : 2);
        if (places.Count <= held + gap)
        {
            throw new UnusableInputException(
                $"Too few labelled frames to keep {purpose} frames apart from the others: {places.Count} of one segment. Give more{(purpose == "validation" ? ", or --validation-frames 0" : "")}.");
        }

        return new Split(
            [.. places[..^(held + gap)].SelectMany(place => place)],
            [.. places[^held..].SelectMany(place => place)],
            $"There is only one segment to take the {purpose} frames from, so they are a block of {held} at its end, after a gap of {gap}. " +
            $"They show much the same snow as the others, so expect lower scores elsewhere.{(track.Length < frames.Count ? " Only the segment's largest product is used." : "")}");
    }

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
