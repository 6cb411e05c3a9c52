using IcePipeline.Common;

namespace IcePipeline.Training;

/// <summary>Each adds pictures to the original. The paper's recipe is <see cref="Scales"/> and <see cref="Flip"/>.</summary>
internal enum Augmentation
{
    /// <summary>Three pictures, at 0.25, 0.5 and 0.75 of the size.</summary>
    Scales,
    Flip,
    Gain,
    Noise,
    Stretch,
}

/// <summary>One picture made from a prepared frame.</summary>
/// <param name="Noise">The standard deviation of what is added, where the picture's own noise is about 1.</param>
internal sealed record Variant(double RowScale = 1, double ColumnScale = 1, bool Flipped = false, double Gain = 1, double Noise = 0, ulong NoiseSeed = 0)
{
    /// <summary>The original first. Each kind draws from a stream of its own, so adding one changes no other.</summary>
    public static IEnumerable<Variant> For(IEnumerable<Augmentation> kinds, ulong seed) => kinds.SelectMany<Augmentation, Variant>(kind =>
    {
        var random = new SeededRandom(SeededRandom.Derive(seed, (int)kind));
        return kind switch
        {
            Augmentation.Scales => [new(0.25, 0.25), new(0.5, 0.5), new(0.75, 0.75)],
            Augmentation.Flip => [new(Flipped: true)],
            Augmentation.Gain => [new(Gain: random.LogUniform(0.6, 1.6))],
            Augmentation.Noise => [new(Noise: random.Uniform(0.3, 0.9), NoiseSeed: random.NextSeed())],
            _ => [new(random.LogUniform(0.7, 1.4), random.LogUniform(0.7, 1.4))],
        };
    }).Prepend(new Variant());

    public (int Rows, int Columns) Size(int rows, int columns) => (Math.Max(1, (int)Math.Round(rows * RowScale)), Math.Max(1, (int)Math.Round(columns * ColumnScale)));

    /// <summary>Labels are moved as curves and drawn afterwards, so they stay one pixel thin at any scale.</summary>
    public Example Apply(LabelledFrame frame, bool complete, ExampleMaker? toExample = null)
    {
        var (picture, labels) = (frame.Frame.Picture, frame.Labels);
        var layers = Example.LayerRows(frame.Frame, labels with { Layers = [.. labels.Layers, .. labels.Unreviewed ?? []] });
        var (rows, columns) = Size(picture.Rows, picture.Columns);
        if ((rows, columns) != (picture.Rows, picture.Columns))
        {
            layers = [.. layers.Select(layer => Resize(layer, (double)rows / picture.Rows, columns))];
            picture = Resize(Resize(picture, columns).Transposed(), rows).Transposed();
        }

        var (changed, noise) = (new Raster(rows, columns), new float[rows * columns]);
        if (Noise > 0)
        {
            new SeededRandom(NoiseSeed).FillNoise(noise);
        }

        for (var at = 0; at < noise.Length; at++)
        {
            // Zero is no data, and stays so.
            var value = picture.Values[Flipped ? at + columns - 1 - 2 * (at % columns) : at];
            changed.Values[at] = value == 0 ? 0 : (float)(Gain * value + Noise * noise[at]);
        }

        layers = Flipped ? [.. layers.Select(layer => Enumerable.Reverse(layer).ToArray())] : layers;
        var example = (toExample ?? Example.From)(changed, layers[..labels.Layers.Count], complete && labels.Unreviewed is null);
        Array.ForEach(layers[labels.Layers.Count..], example.Ignore);
        return example;
    }

    /// <summary>Linear interpolation along each row, widened when shrinking so that no thin layer falls between samples.</summary>
    private static Raster Resize(Raster picture, int columns)
    {
        var (resized, step) = (new Raster(picture.Rows, columns), (double)picture.Columns / columns);
        var reach = Math.Max(1, step);
        for (var column = 0; column < columns; column++)
        {
            var centre = (column + 0.5) * step - 0.5;
            var (first, last) = ((int)Math.Max(0, Math.Ceiling(centre - reach)), (int)Math.Min(picture.Columns - 1, centre + reach));
            float[] weights = [.. Enumerable.Range(first, last - first + 1).Select(source => (float)(1 - Math.Abs(source - centre) / reach))];
            var total = weights.Sum();
            for (var row = 0; row < picture.Rows; row++)
            {
                for (var tap = 0; tap < weights.Length; tap++)
                {
                    resized[row, column] += picture[row, first + tap] * weights[tap] / total;
                }
            }
        }

        return resized;
    }

    private static float[] Resize(float[] layer, double rowScale, int columns) => [.. Enumerable.Range(0, columns).Select(column =>
    {
        var centre = Math.Clamp((column + 0.5) * layer.Length / columns - 0.5, 0, layer.Length - 1);
        var between = double.Lerp(layer[(int)centre], layer[(int)Math.Ceiling(centre)], centre % 1);
        return (float)(((double.IsNaN(between) ? layer[(int)Math.Round(centre)] : between) + 0.5) * rowScale - 0.5);
    })];
}
