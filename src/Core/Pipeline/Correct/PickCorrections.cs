using IcePipeline.Common;
using IcePipeline.Pipeline.Read;
using IcePipeline.Pipeline.Score.Labels;
using IcePipeline.Pipeline.Stitch;

namespace IcePipeline.Pipeline.Correct;

/// <summary>Applies the corrections that move picks to a traced frame: drawn lines, the surface and the picker's files.</summary>
internal static class PickCorrections
{
    public static SegmentFrame Apply(SegmentFrame source, SegmentCorrections corrections)
    {
        var edits = corrections.Of(CorrectionAction.Line, CorrectionAction.Surface, CorrectionAction.Layers)
            .FindAll(edit => edit.Spans(source.Id, edit.Points[0].Frame == source.Id ? edit.Points[0].Trace : 0));
        if (edits.Count == 0)
        {
            return source;
        }

        var frame = new EditedFrame(source.Frame);
        foreach (var edit in edits)
        {
            try
            {
                var replaced = edit.Action switch
                {
                    CorrectionAction.Layers => ApplyLayerFile(frame, source, edit, corrections),
                    CorrectionAction.Surface => frame.DrawSurface(BinsOf(edit, source)),
                    _ => frame.DrawLine(BinsOf(edit, source)),
                };
                corrections.Hit(edit);
                if (replaced)
                {
                    corrections.Overrule(edit, "other picks lay there");
                }
            }
            catch (UnusableInputException fault)
            {
                corrections.Miss(edit, fault.Message.TrimEnd('.'));
            }
        }

        return source with { Frame = frame.Finish() };
    }

    /// <summary>A drawn line's bin in each trace of a frame, or NaN. It is straight between its points in the flattened picture, and level where it leaves the frame.</summary>
    private static float[] BinsOf(Correction line, SegmentFrame source)
    {
        var (outline, mapping) = (source.Frame.Outline, source.Frame.Outline.Mapping);
        var points = line.Points.Where(point => point.Frame == source.Id).ToList();
        if (points.Count == 0 || points.Exists(point => point.Trace >= outline.Traces || point.Bin >= outline.Bins))
        {
            throw new UnusableInputException($"it needs points in {source.Id}, within its {outline.Traces} traces and {outline.Bins} bins");
        }

        var (bins, next) = (new float[outline.Traces], 0);
        for (var trace = 0; trace < bins.Length; trace++)
        {
            while (next < points.Count - 1 && points[next].Trace < trace)
            {
                next++;
            }

            var (before, after) = (points[Math.Max(0, next - 1)], points[next]);
            var share = after.Trace == before.Trace ? 1 : Math.Clamp((double)(trace - before.Trace) / (after.Trace - before.Trace), 0, 1);
            var row = double.Lerp(mapping.RowAt(before.Trace, before.Bin), mapping.RowAt(after.Trace, after.Bin), share);
            bins[trace] = line.Spans(source.Id, trace) ? (float)mapping.BinAt(trace, row) : float.NaN;
        }

        return bins;
    }

    /// <summary>The picker's files do not overlap as frames do, so those of the frames on both sides are read too.</summary>
    private static bool ApplyLayerFile(EditedFrame frame, SegmentFrame source, Correction edit, SegmentCorrections corrections)
    {
        LayerFileLabels Read(Correction correction) =>
            LayerFileLabels.Read(correction.Points[0].Frame, corrections.LayerFileOf(correction)) ?? throw new UnusableInputException("it is not a layer file");

        var neighbours = corrections.Of(CorrectionAction.Layers).Where(other => FrameName.Parse($"{other.Points[0].Frame}.mat").Number - source.Number is 1 or -1).Reverse();
        var (surface, layers, covered) = Read(edit).Sample(LabelTarget.Of(source.Frame.Outline), neighbours.Select(Read));
        return covered.Contains(true) ? frame.Replace(covered, surface, layers) : throw new UnusableInputException("the file covers other GPS times than the frame does");
    }
}
