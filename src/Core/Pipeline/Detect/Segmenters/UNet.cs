namespace IcePipeline.Pipeline.Detect.Segmenters;

/// <summary>Ronneberger et al. (2015), padded and with batch normalisation.</summary>
internal sealed class UNet : ISegmenter
{
    private const int Halvings = 4;

    public string Name => "UNet";

    public T[] Scores<T>(ILayers<T> layers, SegmenterSpec spec, T picture, bool training)
    {
        T Twice(string name, T input, int level) => layers.Block($"{name}.1", layers.Block($"{name}.0", input, spec.Channels(64 << level), 3), spec.Channels(64 << level), 3);

        var skips = new Stack<T>();
        var features = Twice("down.0", picture, 0);
        for (var level = 1; level <= Halvings; level++)
        {
            skips.Push(features);
            features = Twice($"down.{level}", layers.MaxPool(features, 2), level);
        }

        for (var level = Halvings - 1; level >= 0; level--)
        {
            var expanded = layers.Expand($"expand.{level}", features, spec.Channels(64 << level), bias: true);
            features = Twice($"up.{level}", layers.Join(skips.Pop(), expanded), level);
        }

        return [layers.Convolve(SegmenterSpec.Classifier, features, spec.Outputs(), 1, bias: true)];
    }
}
