namespace IcePipeline.Simulation.Sounder;

/// <summary>Where the surface and the bed lie in the record, in cells from its top, at a distance in cells along the track.</summary>
/// <param name="Relief">The bed's hills, the broadest first.</param>
/// <param name="Craggy">Whether the hills have sharp crests.</param>
/// <param name="Steps">The terraces of a floating base.</param>
/// <param name="DelayCells">The time between the pulse and the top of the record.</param>
internal sealed record Terrain(double SurfaceCell, Wander Swell, Wander Roughness, double Thickness, IReadOnlyList<Wander> Relief, bool Craggy, Wander Steps, double DelayCells)
{
    /// <summary>Mountains that would stand above the ice lift the surface with them.</summary>
    public double Surface(double along)
    {
        var sheet = Sheet(along);
        return sheet - Math.Min(0.5 * sheet, 0.5 * Math.Max(0, sheet + 6 - Rock(along)));
    }

    public double Bed(double along) => Math.Max(Rock(along), Surface(along));

    /// <summary>The thickness without the bed's small hills, over which the layers drape.</summary>
    public double BroadThickness(double along) => Math.Max(4, Thickness + Relief[0].At(along) + 0.6 * Relief[1].At(along) - 0.5 * Swell.At(along));

    public double Multiple(double along) => 2 * Surface(along) + DelayCells;

    private double Sheet(double along) => SurfaceCell + Swell.At(along) + Roughness.At(along);

    private double Rock(double along)
    {
        var cell = SurfaceCell + Thickness + 0.5 * Swell.At(along) + Relief[0].At(along) + Relief[1].At(along);
        for (var scale = 2; scale < Relief.Count; scale++)
        {
            var hill = Relief[scale].At(along);
            cell += Craggy ? 1.6 * (Math.Abs(hill) - 0.8 * Relief[scale].Rms) : hill;
        }

        return Steps.Rms == 0 ? cell : cell + Steps.Rms * Math.Round(Steps.At(along) / Steps.Rms);
    }
}
