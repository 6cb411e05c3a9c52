using System.Runtime.CompilerServices;

namespace IcePipeline.Networks.Simd;

/// <summary>Floats that never move and begin on a cache line. Their address holds while this object is alive and does not grow.</summary>
internal sealed unsafe class AlignedFloats
{
    private const int LineFloats = 16;

    private float[] _values = [];

    public AlignedFloats(long count = 0) => Reserve(count);

    public float* Start { get; private set; }

    /// <summary>Makes room for so many. What it held is lost if it grows.</summary>
    public float* Reserve(long count)
    {
        if (count + LineFloats > _values.Length)
        {
            _values = count + LineFloats <= Array.MaxLength ? GC.AllocateArray<float>((int)count + LineFloats, pinned: true) : throw new InsufficientMemoryException();
            Start = (float*)(((nuint)Unsafe.AsPointer(ref _values[0]) + 63) & ~(nuint)63);
        }

        return Start;
    }
}
