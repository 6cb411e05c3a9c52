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
        var weights = layer.Times(beta).Plus(background.Times(alpha)).Over(Math.Max(1, beta * positives + alpha * negatives));
        var byOutput = (CrossEntropy(logOdds, layer) * weights).sum([0, 2, 3]);
        return byOutput.narrow(0, 0, byOutput.shape[0] - 1).sum().Times(sideWeight).Plus(byOutput[-1]).MoveToOuterDisposeScope();
    }

    /// <summary>Of each pixel, against a truth of 0 or 1. Since 1 - sigmoid(x) is sigmoid(-x), nothing overflows.</summary>
    public static Tensor CrossEntropy(Tensor logOdds, Tensor truth) => -nn.functional.logsigmoid(logOdds * truth.Times(2).Plus(-1));
}
