namespace IcePipeline.Pipeline.Score.Labels;

/// <summary>The known layers of one frame, in that frame's own traces and bins.</summary>
/// <param name="Layers">From the top down, the surface first if it is labelled: a fractional bin in each trace, NaN for none.</param>
internal sealed record LayerLabels(int Traces, int Bins, IReadOnlyList<float[]> Layers)
{
    // Another model would put the same reflector within this many bins.
    private const int SameReflectorBins = 6;

    /// <summary>
    /// Where a person corrected only part of a model's picks: the picks that they left alone, in the form of <see cref="Layers"/>.
    /// Null if the labels owe nothing to a model.
    /// </summary>
    public IReadOnlyList<float[]>? Unreviewed { get; init; }

    /// <summary>They come from the simulator, and so must every score against them say.</summary>
    public bool Simulated { get; init; }

    /// <summary>The labelled pixels exactly as a file holds them, laid out as <see cref="BoundaryMaps"/> are; null for labels that are only layers.</summary>
    public IReadOnlyList<bool[]>? StoredMaps { get; init; }

    /// <summary>
    /// One map for each labelling of the picture (nearly always one), indexed by <c>bin * Traces + trace</c>:
    /// the file's own pixels, or else each pick's nearest.
    /// </summary>
    public IReadOnlyList<bool[]> BoundaryMaps() => StoredMaps ?? [Array.ConvertAll(Numbered(), number => number > 0)];

    /// <summary>Whether the labels say what lies at a point. They do not in a trace that nobody corrected, nor on an unreviewed pick.</summary>
    public bool Judges(int trace, double bin)
    {
        double Distance(IReadOnlyList<float[]> layers) => layers.Select(layer => Math.Abs(layer[trace] - bin)).Where(double.IsFinite).DefaultIfEmpty(double.PositiveInfinity).Min();
        return Unreviewed is null || (Distance(Layers) is < double.PositiveInfinity and var toLabel && Distance(Unreviewed) >= Math.Min(toLabel, SameReflectorBins));
    }

    /// <summary>Each pick's nearest pixel holds its layer's number, counted from 1, and the others 0; indexed by <c>bin * Traces + trace</c>.</summary>
    public ushort[] Numbered()
    {
        var numbers = new ushort[Traces * Bins];
        for (var layer = Layers.Count - 1; layer >= 0; layer--)
        {
            for (var trace = 0; trace < Traces; trace++)
            {
                var bin = MathF.Floor(Layers[layer][trace] + 0.5f);
                if (bin >= 0 && bin < Bins)
                {
                    numbers[(int)bin * Traces + trace] = (ushort)(layer + 1);
                }
            }
        }

        return numbers;
    }
}
