using TorchSharp;
using static TorchSharp.torch;

namespace IcePipeline.Networks;

/// <summary>
/// TorchSharp hands libtorch a scalar's handle and lets go of the scalar, so a collection on another thread can free it in mid-call.
/// Even a + b makes one, for its factor of 1. Every number goes to Torch through here, and <c>ScalarLifetimeTests</c> sees to that.
/// </summary>
internal static class Scalars
{
    // Far more than any one expression has.
    private const int MostKept = 64;

    [ThreadStatic]
    private static Queue<Scalar>? t_recent;

    public static Scalar Kept(double number) => Keep(number.ToScalar());

    public static Scalar Kept(long number) => Keep(number.ToScalar());

    public static Tensor Plus(this Tensor left, Tensor right) => left.add(right, Kept(1));

    public static Tensor Minus(this Tensor left, Tensor right) => left.add(right, Kept(-1));

    public static Tensor Plus(this Tensor left, double right) => left.add(Kept(right), Kept(1));

    public static Tensor Times(this Tensor left, double right) => left.mul(Kept(right));

    public static Tensor Over(this Tensor left, double right) => left.div(Kept(right));

    private static Scalar Keep(Scalar scalar)
    {
        var recent = t_recent ??= new Queue<Scalar>();
        if (recent.Count == MostKept)
        {
            recent.Dequeue().Dispose();
        }

        recent.Enqueue(scalar);
        return scalar;
    }
}
