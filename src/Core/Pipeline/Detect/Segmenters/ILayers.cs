namespace IcePipeline.Pipeline.Detect.Segmenters;

/// <summary>
/// What a segmenter is built of. Each architecture is written once against this: over channel counts that lists its
/// weights, with no Torch, and over tensors it computes.
/// </summary>
internal interface ILayers<T>
{
    /// <summary>Padded so that, but for the stride, the size is kept.</summary>
    T Convolve(string name, T input, int outputs, int size, int stride = 1, int dilation = 1, bool bias = false);

    /// <summary>A 2 × 2 transposed convolution, which doubles the size.</summary>
    T Expand(string name, T input, int outputs, bool bias);

    /// <summary>Batch normalisation. It uses its input up, as <see cref="Rectify"/> does.</summary>
    T Normalise(string name, T input);

    T Rectify(T input);

    T Add(T left, T right);

    T Join(params T[] parts);

    /// <summary>Halves the size.</summary>
    T MaxPool(T input, int size);

    /// <summary>The means over a grid of so many cells a side.</summary>
    T Average(T input, int cells);

    T Resize(T input, T like);
}

internal static class LayerBlocks
{
    /// <summary>Convolution, normalisation and rectifier, numbered as in a PyTorch Sequential.</summary>
    public static T Block<T>(this ILayers<T> layers, string name, T input, int outputs, int size, int dilation = 1) =>
        layers.Rectify(layers.Normalise($"{name}.1", layers.Convolve($"{name}.0", input, outputs, size, dilation: dilation)));
}
