namespace IcePipeline.Labels;

/// <summary>The known layers of one frame, in that frame's own traces and bins.</summary>
/// <param name="Layers">From the top down, the surface first if it is labelled: a fractional bin in each trace, NaN for none.</param>
internal sealed record LayerLabels(int Traces, int Bins, IReadOnlyList<float[]> Layers);
