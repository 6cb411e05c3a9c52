namespace IcePipeline.Pipeline.Date.Firn;

/// <summary>What a core says of the modelled profile, in each of <see cref="DepthScale.Cells"/>.</summary>
/// <param name="Ratios">The core's density over the model's at the core's own place.</param>
/// <param name="Support">1 where the core has samples, and falling to 0 above and below them.</param>
internal sealed record CoreCorrection(double[] Ratios, double[] Support)
{
    private const int SamplesPerCell = 4;

    public static CoreCorrection Of(DensityCore core, FirnModel model)
    {
        // A core may be sampled more finely than the cells, and ice lenses must not be hit or missed by chance.
        double Ratio(double top, double bottom, int samples)
        {
            var depths = Enumerable.Range(0, samples).Select(sample => double.Lerp(top, bottom, (sample + 0.5) / samples));
            return depths.Sum(core.DensityAt) / depths.Sum(model.DensityAt);
        }

        // Below its end, a core's excess is that of its last metre or quarter. It fades over twice the core's length, so a pit says nothing of deep firn.
        var length = Math.Max(core.BottomMetres - core.TopMetres, DensityCore.ReachMetres);
        var below = Ratio(Math.Max(core.TopMetres, core.BottomMetres - Math.Max(DensityCore.ReachMetres, length / 4)), core.BottomMetres, 200);
        double Supported(double depth) =>
            depth > core.BottomMetres ? Math.Exp(-Math.Pow((depth - core.BottomMetres) / (2 * length), 2))
            : core.BeginsAtDepth ? Math.Clamp(1 - (core.TopMetres - depth) / DensityCore.ReachMetres, 0, 1)
            : 1;
        return new CoreCorrection(
            [.. DepthScale.Cells.Select(cell => cell.Middle > core.BottomMetres ? below : Ratio(cell.Top, cell.Bottom, SamplesPerCell))],
            [.. DepthScale.Cells.Select(cell => Supported(cell.Middle))]);
    }
}
