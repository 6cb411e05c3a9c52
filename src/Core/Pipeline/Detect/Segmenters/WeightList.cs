namespace IcePipeline.Pipeline.Detect.Segmenters;

/// <summary>Follows only the number of channels through a network, and lists the weights that it meets.</summary>
internal sealed class WeightList : ILayers<int>
{
    public List<(string Name, long[] Shape)> Weights { get; } = [];

    /// <summary>Batch normalisation's running figures are stored with the weights, but are not learnt.</summary>
    public static bool IsLearnt(string name) => !name.Contains(".running_", StringComparison.Ordinal);

    public int Convolve(string name, int input, int outputs, int size, int stride = 1, int dilation = 1, bool bias = false) => Layer(name, [outputs, input, size, size], outputs, bias);

    public int Expand(string name, int input, int outputs, bool bias) => Layer(name, [input, outputs, 2, 2], outputs, bias);

    public int Normalise(string name, int input)
    {
        Weights.AddRange(((string[])["weight", "bias", "running_mean", "running_var"]).Select(part => ($"{name}.{part}", new long[] { input })));
        return input;
    }

    public int Rectify(int input) => input;

    public int Add(int left, int right) => left;

    public int Join(params int[] parts) => parts.Sum();

    public int MaxPool(int input, int size) => input;

    public int Average(int input, int cells) => input;

    public int Resize(int input, int like) => input;

    private int Layer(string name, long[] shape, int outputs, bool bias)
    {
        Weights.Add(($"{name}.weight", shape));
        if (bias)
        {
            Weights.Add(($"{name}.bias", [outputs]));
        }

        return outputs;
    }
}
