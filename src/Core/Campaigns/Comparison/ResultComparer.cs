using System.Runtime.InteropServices;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Pipeline.Read;
using IcePipeline.Storage;
using IcePipeline.Storage.Files;

namespace IcePipeline.Campaigns.Comparison;

/// <summary>Compares two result folders by their tables. It holds one frame of each at a time, and needs no store.</summary>
internal sealed class ResultComparer
{
    private const double ToleranceBins = 5;
    private const int MaxMoved = 20;

    private readonly SnowChanges snow = new();
    private Turnover frames = new(0, 0, 0), layers = new(0, 0, 0), picks = new(0, 0, 0);
    private double shiftBins;
    private List<MovedFrame> moved = [];

    /// <summary>Adds the comparison to a report whose transects are written. An earlier result that cannot be read costs only a warning.</summary>
    public static CampaignReport AddTo(CampaignReport report, CampaignRequest request, IFileTree result)
    {
        try
        {
            return request.CompareWith is null ? report : report with { Comparison = new ResultComparer().Compare(request.CompareWith, result, report) };
        }
        catch (Exception fault) when (fault is UnusableInputException or IOException or UnauthorizedAccessException)
        {
            return report with { Warnings = [.. report.Warnings, $"Not compared with {request.CompareWith}: {fault.Message}"] };
        }
    }

    /// <summary>Why a request's earlier result will not do, if it will not. Its locations are resolved.</summary>
    public static IEnumerable<string> Faults(CampaignRequest request) =>
        request.CompareWith == request.Output ? ["--compare-with must not be --out itself, whose result is about to be replaced."]
        : ResultDocuments.IsWhole(request.CompareWith!) ? []
        : [$"--compare-with {request.CompareWith}: this is not a whole result, since it has no report.json."];

    private static Turnover Sum(Turnover a, Turnover b) => new(a.Kept + b.Kept, a.Gained + b.Gained, a.Lost + b.Lost);

    private static List<(FrameSpan Was, FrameSpan Now)> Common(SegmentTables old, SegmentTables fresh) =>
        [.. fresh.Frames.Join(old.Frames, frame => (frame.Id, frame.InputDigest), frame => (frame.Id, frame.InputDigest), (now, was) => (was, now))];

    private static double? Mean(double sum, long count) => count > 0 ? Math.Round(sum / count, 3) : null;

    private static HeadlineScores? Headline(Scores? scores) =>
        scores is null ? null : new(scores.Ods, scores.StrictOds, scores.Ois, scores.Ap, scores.MaePx, scores.Frames, scores.Simulated);

    private ResultComparison Compare(string oldFolder, IFileTree newTree, CampaignReport report)
    {
        var oldTree = Locations.OpenTree(oldFolder);
        var before = ResultDocuments.Report(oldTree);
        var (oldTransects, newTransects) = (BySegment(before), BySegment(report));
        foreach (var name in newTransects.Concat(oldTransects).Select(transects => transects.Key).Distinct())
        {
            AddSegments(Open(oldTree, oldTransects[name]), Open(newTree, newTransects[name]));
        }

        return new ResultComparison
        {
            With = oldFolder,
            OldModel = before.Model,
            OldScores = Headline(before.Scores),
            NewScores = Headline(report.Scores),
            Years = snow.Years,
            Accumulation = snow.Accumulation,
            ToleranceBins = ToleranceBins,
            Frames = frames,
            Layers = layers,
            Picks = picks,
            MeanShiftBins = Mean(shiftBins, picks.Kept),
            MovedMost = moved,
        };

        static ILookup<string, TransectSummary> BySegment(CampaignReport report) => report.Transects.ToLookup(transect => FrameName.ArchiveSegment(transect.Segment));

        static List<(string Id, SegmentTables Tables)> Open(IFileTree tree, IEnumerable<TransectSummary> transects) =>
            [.. transects.GroupBy(transect => transect.Segment, (id, same) => (id, new SegmentTables(tree, [.. same])))];
    }

    /// <summary>Segments of one name may have different ids in the two results, so each is compared with the one that has most of its frames.</summary>
    private void AddSegments(List<(string Id, SegmentTables Tables)> olds, List<(string Id, SegmentTables Tables)> news)
    {
        foreach (var (id, tables) in news)
        {
            using var fresh = tables;
            var best = olds.Where(old => Common(old.Tables, fresh).Count > 0).OrderByDescending(old => Common(old.Tables, fresh).Count).FirstOrDefault();
            using var old = best.Tables;
            if (old is null)
            {
                frames = Sum(frames, new(0, fresh.Frames.Count, 0));
                continue;
            }

            olds.Remove(best);
            AddSegment(id, old, fresh);
        }

        frames = Sum(frames, new(0, 0, olds.Sum(old => old.Tables.Frames.Count)));
    }

    private void AddSegment(string segment, SegmentTables old, SegmentTables fresh)
    {
        var (oldLayers, newLayers) = (new LayerVotes(), new LayerVotes());
        var common = Common(old, fresh);
        foreach (var (was, now) in common)
        {
            // A new neighbour may have taken over some of the frame's traces.
            var (first, end) = (Math.Max(was.FirstTrace, now.FirstTrace), Math.Min(was.FirstTrace + was.Traces, now.FirstTrace + now.Traces));
            var (oldPicks, newPicks) = (old.Read(was, first, end), fresh.Read(now, first, end));
            oldPicks.ForEach(oldLayers.Count);
            newPicks.ForEach(newLayers.Count);
            var (paired, shift) = (0, 0.0);
            var pairs = PickPairing.Pairs(oldPicks, newPicks, ToleranceBins).ToList();
            snow.AddPicks(oldPicks, newPicks, pairs);
            foreach (var pair in pairs)
            {
                (paired, shift) = (paired + 1, shift + Math.Abs(pair.New.Bin - pair.Old.Bin));
                oldLayers.CountPaired(pair.Old);
                newLayers.CountPaired(pair.New);
            }

            var turnover = new Turnover(paired, newPicks.Count - paired, oldPicks.Count - paired);
            (picks, shiftBins) = (Sum(picks, turnover), shiftBins + shift);
            if (Mean(shift + ToleranceBins * (turnover.Gained + turnover.Lost), end - first) is > 0 and var change)
            {
                moved = [.. moved.Append(new(segment, now.Id, change, Mean(shift, paired), turnover)).OrderByDescending(frame => frame.ChangeBinsPerTrace).Take(MaxMoved)];
            }
        }

        snow.AddRates(old.YearlyMeans(), fresh.YearlyMeans());
        frames = Sum(frames, new(common.Count, fresh.Frames.Count - common.Count, old.Frames.Count - common.Count));
        layers = Sum(layers, new(newLayers.Matched, newLayers.Unmatched, oldLayers.Unmatched));
    }

    /// <summary>For each layer of a segment, its paired picks less its unpaired ones.</summary>
    private sealed class LayerVotes
    {
        private readonly Dictionary<int, long> balance = [];

        public int Matched => balance.Values.Count(votes => votes >= 0);

        public int Unmatched => balance.Count - Matched;

        public void Count(TablePick pick) => CollectionsMarshal.GetValueRefOrAddDefault(balance, pick.Layer, out _)--;

        public void CountPaired(TablePick pick) => balance[pick.Layer] += 2;
    }
}
