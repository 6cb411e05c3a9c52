using IcePipeline.Pipeline.Prepare;

namespace IcePipeline.Pipeline.Stitch;

/// <summary>A frame's layer and its number in the segment. Layer 0 is the surface.</summary>
internal sealed record NumberedLayer(int Number, TracedLayer Picks);

/// <summary>The traces that one frame gives to a transect: from <paramref name="FirstTrace"/> up to, not including, <paramref name="EndTrace"/>.</summary>
/// <param name="AlongMetres">Each trace of the whole frame's distance from the start of the segment.</param>
/// <param name="Located">False if the frame has no positions, so that its distances are nominal and must not be reported.</param>
/// <param name="Layers">Runs of picks, the upper first. They may reach beyond the piece, and several that share no trace may have one number.</param>
internal sealed record TransectPiece(SegmentFrame Source, int FirstTrace, int EndTrace, double[] AlongMetres, bool Located, IReadOnlyList<NumberedLayer> Layers)
{
    public FrameOutline Outline => Source.Frame.Outline;

    public int Traces => EndTrace - FirstTrace;
}
