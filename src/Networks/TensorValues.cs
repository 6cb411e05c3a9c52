using System.Runtime.InteropServices;
using IcePipeline.Models;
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
}
