using System.Numerics;

namespace IcePipeline.Common;

internal static class VectorLength
{
    /// <summary>The least length of floats or ints that holds so many, and fills its last vector.</summary>
    public static int Holding(int length) => (length + Vector<float>.Count - 1) / Vector<float>.Count * Vector<float>.Count;
}
