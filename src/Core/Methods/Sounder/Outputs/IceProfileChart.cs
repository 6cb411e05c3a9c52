using IcePipeline.Outputs.Charts;
using IcePipeline.Pipeline.Date;

namespace IcePipeline.Methods.Sounder.Outputs;

/// <summary>profile.png: the ice in section, by elevation where the frames give it and otherwise by depth.</summary>
internal static class IceProfileChart
{
    private static readonly ScottPlot.Color Ice = new("#d6eaf8");

    public static bool CanShow(DatedTransect transect) => transect.Soundings.Any(sounding => transect.PickOf(sounding, IceColumn.Bed) is { DepthMetres: > 0 });

    public static Chart Draw(DatedTransect transect)
    {
        var track = new TrackAxis(transect);
        var levelled = transect.Soundings.All(sounding => sounding.Picks is not [{ Layer: 0 }, ..] || double.IsFinite(IceColumn.SurfaceElevationMetres(sounding)));
        Section[] sections = [.. transect.Soundings.Select(sounding =>
        {
            var (top, bed) = (levelled ? IceColumn.SurfaceElevationMetres(sounding) : 0, transect.PickOf(sounding, IceColumn.Bed));
            return new Section(track.At(sounding), top, top - (bed?.DepthMetres ?? double.NaN), bed?.Bridged ?? false);
        })];
        double[] heights = [.. sections.SelectMany(section => new[] { section.Surface, section.Bed }).Where(double.IsFinite)];
        var margin = 0.06 * (heights.Max() - heights.Min());
        var chart = new Chart(
            track.Axis, new Axis(levelled ? "Elevation above WGS-84 (m)" : "Height above the surface (m)", heights.Max() + margin, heights.Min() - margin, 400),
            $"{transect.Transect.Id}: surface and bed", "Solid ice of permittivity 3.15. Grey: bridged. Where no bed was seen, none is drawn.", transect.Transect.Simulated);

        var widestStep = 3 * (track.Axis.To - track.Axis.From) / Math.Min(sections.Length, track.Axis.Pixels);
        List<List<Section>> Runs(Func<Section, bool> shown) => TrackAxis.Runs(sections.Where(shown), (left, right) => right.At - left.At > widestStep);
        foreach (var run in Runs(section => double.IsFinite(section.Bed)))
        {
            chart.Area(run.Select(section => (section.At, section.Surface)).Concat(run.Select(section => (section.At, section.Bed)).Reverse()), Ice);
            chart.Line(run.Select(section => (section.At, section.Bed)), Palette.Grey);
        }

        Runs(section => double.IsFinite(section.Bed) && !section.Bridged).ForEach(run => chart.Line(run.Select(section => (section.At, section.Bed)), Palette.Blue, 2));
        Runs(section => double.IsFinite(section.Surface)).ForEach(run => chart.Line(run.Select(section => (section.At, section.Surface)), Palette.Red, 2));
        return chart;
    }

    private readonly record struct Section(double At, double Surface, double Bed, bool Bridged);
}
