using IcePipeline.Pipeline.Detect.Segmenters;
using static TorchSharp.torch;
using static TorchSharp.torch.nn.functional;

namespace IcePipeline.Networks.Segmenters;

/// <summary>A segmenter's layers over tensors [n, channels, h, w]. The caller's dispose scope frees what they make.</summary>
internal sealed class TorchLayers(IReadOnlyDictionary<string, Tensor> weights, bool training) : ILayers<Tensor>
{
    public Tensor Convolve(string name, Tensor input, int outputs, int size, int stride = 1, int dilation = 1, bool bias = false)
    {
        long padding = (size - 1) / 2 * dilation;
        return conv2d(input, weights[$"{name}.weight"], bias ? weights[$"{name}.bias"] : null, [stride, stride], [padding, padding], [dilation, dilation]);
    }

    public Tensor Expand(string name, Tensor input, int outputs, bool bias) => conv_transpose2d(input, weights[$"{name}.weight"], bias ? weights[$"{name}.bias"] : null, [2, 2]);

    public Tensor Normalise(string name, Tensor input)
    {
        using var used = input;

        // One value a channel, as a pooled batch of one has, has no variance to learn from.
        var learns = training && input.numel() > input.shape[1];
        return batch_norm(input, weights[$"{name}.running_mean"], weights[$"{name}.running_var"], weights[$"{name}.weight"], weights[$"{name}.bias"], learns, momentum: 0.05);
    }

    public Tensor Rectify(Tensor input) => input.relu_();

    public Tensor Add(Tensor left, Tensor right) => left.Plus(right);

    public Tensor Join(params Tensor[] parts) => cat(parts, 1);

    public Tensor MaxPool(Tensor input, int size) => max_pool2d(input, size, 2, (size - 1) / 2);

    public Tensor Average(Tensor input, int cells) => adaptive_avg_pool2d(input, [cells, cells]);

    public Tensor Resize(Tensor input, Tensor like) => interpolate(input, like.shape[2..], mode: InterpolationMode.Bilinear, align_corners: false);
}
