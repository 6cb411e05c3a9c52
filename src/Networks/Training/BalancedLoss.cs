using static TorchSharp.torch;

namespace IcePipeline.Networks.Training;

/// <summary>Class-balanced cross-entropy on every side and the fused output (eq. 3.3 to 3.5).</summary>
internal static class BalancedLoss
{
    // With no layer in a batch, eq. 3.4 would give its background no weight, and noise would teach nothing.
    private const double LeastLayerShare = 0.005;

    /// <summary>The loss per unit of class weight, so that it does not grow with the crop. Pixels in neither mask are ignored.</summary>
    /// <param name="logOdds">[n, sides + 1, h, w], the fused output last.</param>
    /// <param name="layer">[n, 1, h, w], like <paramref name="background"/>.</param>
    /// <param name="counts">Those of the whole batch, if this is only a part of it.</param>
    public static Tensor Of(Tensor logOdds, Tensor layer, Tensor background, double balance, double sideWeight, (double Layer, double Background)? counts = null)
    {
        using var scope = NewDisposeScope();
        var (positives, negatives) = counts ?? (layer.sum().item<float>(), background.sum().item<float>());
        var share = Math.Max(LeastLayerShare, positives / Math.Max(1, positives + negatives));
        var (alpha, beta) = (balance * share, 1 - share);
        var weights = (layer * beta + background * alpha) / Math.Max(1, beta * positives + alpha * negatives);

        // -log(sigmoid(x)) on a layer and -log(1 - sigmoid(x)) off it are both a softplus, which does not overflow.
        var byOutput = (nn.functional.softplus(logOdds * (1 - 2 * layer)) * weights).sum([0, 2, 3]);
        return (sideWeight * byOutput.narrow(0, 0, byOutput.shape[0] - 1).sum() + byOutput[-1]).MoveToOuterDisposeScope();
    }
}
