using System.Runtime.InteropServices;
using IcePipeline.Formats.Weights;
using IcePipeline.Training;
using static TorchSharp.torch;

namespace IcePipeline.Networks;

internal static class TensorValues
{
    /// <summary>A single-precision tensor's values in row-major order, whatever its device and strides.</summary>
    public static float[] ToFloats(this Tensor tensor)
    {
        using var scope = NewDisposeScope();
        return MemoryMarshal.Cast<byte, float>(tensor.detach().cpu().contiguous().flatten().clone().bytes).ToArray();
    }

    public static Weight ToWeight(this Tensor tensor) => new(tensor.shape, tensor.ToFloats());

    /// <summary>Channels-last kernels make Torch keep the features that way too, which is much faster on a CPU.</summary>
    public static Tensor ToChannelsLast(this Weight weight, Device device)
    {
        var (values, shape) = (tensor(weight.Values, weight.Shape).to(device), weight.Shape);
        return shape.Length == 4 ? empty_strided(shape, [values.numel() / shape[0], 1, shape[3] * shape[1], shape[1]], device: device).copy_(values) : values.clone();
    }

    /// <summary>Both [n, 1, h, w], on the CPU.</summary>
    public static (Tensor Pictures, Tensor Marks) ToTensors(this Batch batch, Recipe recipe)
    {
        long[] shape = [recipe.Batch, 1, recipe.CropRows, recipe.CropColumns];
        return (tensor(batch.Pictures, shape), tensor(MemoryMarshal.AsBytes(batch.Marks.AsSpan()).ToArray(), shape));
    }
}
