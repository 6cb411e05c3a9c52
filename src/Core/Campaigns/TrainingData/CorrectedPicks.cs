using System.Globalization;
using CsvHelper;
using IcePipeline.Campaigns.Comparison;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Outputs;
using IcePipeline.Pipeline.Correct;
using IcePipeline.Pipeline.Read;
using IcePipeline.Pipeline.Score.Labels;
using IcePipeline.Storage;
using IcePipeline.Storage.Files;

namespace IcePipeline.Campaigns.TrainingData;

/// <summary>A corrected result as labels: the picks that a person drew or checked, read from its tables.</summary>
internal static class CorrectedPicks
{
    /// <summary>The input's frames that have such picks, each with its transect's table. Null if the labels' folder is no result with corrections.</summary>
    public static LabelledListing? List(InputWalk walk, LabelledFolder folder)
    {
        var result = Locations.OpenTree(folder.Labels);
        if (new CorrectionLog(result).Active() is not [_, ..] active)
        {
            return null;
        }

        var report = ResultDocuments.Report(result);
        if (report.Corrections?.Version != CorrectionLog.VersionOf(active))
        {
            throw new UnusableInputException($"{folder.Labels}: its newest corrections are not in its tables yet. Run the campaign again first; that infers nothing.");
        }

        var tables = CorrectedTransects(report).SelectMany(transect => CorrectedFrames(result, transect)).DistinctBy(frame => frame.Span.InputDigest).ToLookup(frame => frame.Span.Id);
        var input = Locations.OpenTree(walk.Root);
        var frames =
            from file in walk.Files()
            where file.SkipCause is null
            from corrected in tables[FrameName.Parse(file.Path).Id]
            where Digests.OfBytes(new SourceFile(input, file.Path).TakeBytes()) == corrected.Span.InputDigest
            select new[] { new LabelledFiles(folder, file.Path, corrected.Table) };
        return frames.ToList() is [_, ..] found ? new LabelledListing(found, []) : throw new UnusableInputException(tables.Count > 0
            ? $"{walk.Root}: the frames that were corrected in {folder.Labels} are not there."
            : $"{folder.Labels}: nobody has drawn or checked a pick there. Draw a layer, or mark a stretch as checked, and run the campaign again.");
    }

    public static LayerLabels Read(byte[] table, string frame, LabelTarget target)
    {
        var layers = new Dictionary<(int Layer, bool ByPerson), float[]>();
        foreach (var pick in Picks(new MemoryStream(table)).Where(pick => pick.Frame == frame))
        {
            layers.TryAdd((pick.Layer, pick.ByPerson), [.. Enumerable.Repeat(float.NaN, target.Traces)]);
            layers[(pick.Layer, pick.ByPerson)][pick.Trace] = pick.Bin;
        }

        float[][] Of(bool byPerson) => [.. layers.Where(layer => layer.Key.ByPerson == byPerson).Select(layer => layer.Value).OrderBy(Quantiles.Median)];
        return new LayerLabels(target.Traces, target.Bins, Of(byPerson: true)) { Unreviewed = Of(byPerson: false) };
    }

    // A report that lists only some of its corrections does not tell which segments they touch.
    private static IEnumerable<string> CorrectedTransects(CampaignReport report)
    {
        var (corrections, segments) = (report.Corrections!, report.Corrections!.Outcomes.SelectMany(outcome => outcome.Hits).Select(hit => hit.Segment).ToHashSet());
        var complete = corrections.Outcomes.Count == corrections.Applied + corrections.Unused;
        return report.Transects.Where(transect => !complete || segments.Contains(transect.Segment)).Select(transect => transect.Id);
    }

    private static IEnumerable<(FrameSpan Span, string Table)> CorrectedFrames(IFileTree result, string transect)
    {
        var table = ResultFolder.PathOf(transect, TransectFiles.Table);
        var frames = Picks(result.OpenRead(table)).Where(pick => pick.ByPerson).Select(pick => pick.Frame).ToHashSet();
        return TransectOrigin.Read(result, transect)!.Frames.Where(span => frames.Contains(span.Id)).Select(span => (span, table));
    }

    // The network is taught to find summers, so a crust is no label even in a checked stretch. Nor is a pick that only bridges a gap.
    private static IEnumerable<(string Frame, int Trace, int Layer, float Bin, bool ByPerson)> Picks(Stream table)
    {
        using var rows = new CsvReader(new StreamReader(table), CultureInfo.InvariantCulture);
        rows.Read();
        rows.ReadHeader();
        while (rows.Read())
        {
            var vouchedFor = rows["pick_source"] == "person" || (rows["review"] == "checked" && rows["bridged"] == "0");
            var byPerson = vouchedFor && rows["review"] != "rejected" && rows["kind"] != "crust";
            yield return (rows["frame"]!, rows.GetField<int>("trace"), rows.GetField<int>("layer"), rows.GetField<float>("bin"), byPerson);
        }
    }
}
