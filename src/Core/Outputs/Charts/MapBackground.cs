using System.Text.Json;
using IcePipeline.Common;
using ScottPlot;

namespace IcePipeline.Outputs.Charts;

/// <summary>The coast and graticule of a polar map whose axes are in kilometres.</summary>
internal sealed class MapBackground(Chart chart, PolarProjection map, Axis across, Axis down)
{
    private const int InsetPixels = 130, InsetMarginPixels = 8;
    private const double WidestWithInsetKm = 1400;

    private static readonly Color Sea = new("#dce9f3"), Graticule = new("#b9c6d2");

    private readonly List<(double X, double Y)[]> coast = [.. JsonSerializer.Deserialize<int[][]>(Assets.Read("coast.json"))!.Where(ring => map.Sign * ring[1] > 0).Select(steps =>
    {
        var (longitude, latitude) = (0, 0);
        return steps.Chunk(2).Select(step => map.Project((latitude += step[1]) / 100.0, (longitude += step[0]) / 100.0)).ToArray();
    })];

    private double WidthKm => across.To - across.From;

    public void Draw()
    {
        chart.Plot.DataBackground.Color = Sea;
        foreach (var ring in coast.Where(ring => Overlaps(ring, across, down)))
        {
            chart.Area(ring, Colors.White);
            chart.Line(ring, Palette.Grey, 0.9f);
        }

        DrawGraticule(degrees: WidthKm < 600 ? 1 : WidthKm < 2000 ? 2 : WidthKm < 6000 ? 5 : 10);
    }

    /// <summary>Shows where a close map lies on its ice sheet, in the upper corner that has fewer of the given places.</summary>
    public void DrawInset(IReadOnlyCollection<(double X, double Y)> places)
    {
        if (WidthKm > WidestWithInsetKm)
        {
            return;
        }

        var (x, y, reachKm) = ((across.From + across.To) / 2, (down.From + down.To) / 2, map.Sign > 0 ? 1500 : 3000);
        var (wideAcross, wideDown) = (new Axis("", x - reachKm, x + reachKm, InsetPixels), new Axis("", y + reachKm, y - reachKm, InsetPixels));
        var left = new[] { across.Pixels - InsetPixels - InsetMarginPixels, InsetMarginPixels }
            .MinBy(edge => places.Count(at => across.PixelAt(at.X) - edge is > 0 and < InsetPixels && down.PixelAt(at.Y) < InsetPixels + InsetMarginPixels));
        (double, double) Shrunk((double X, double Y) at) =>
            (across.ValueAt(left + Math.Clamp(wideAcross.PixelAt(at.X), 0, InsetPixels)), down.ValueAt(InsetMarginPixels + Math.Clamp(wideDown.PixelAt(at.Y), 0, InsetPixels)));

        chart.Area(Outline(wideAcross, wideDown).Select(Shrunk), Sea);
        foreach (var ring in coast.Where(ring => Overlaps(ring, wideAcross, wideDown)))
        {
            chart.Area(ring.Where((_, index) => index % 3 == 0).Select(Shrunk), Colors.White);
        }

        chart.Line(Outline(wideAcross, wideDown).Select(Shrunk), Palette.FaintInk, 1);
        chart.Line(Outline(across, down).Select(Shrunk), Palette.Red, 1.5f);
    }

    private static (double X, double Y)[] Outline(Axis across, Axis down) =>
        [(across.From, down.From), (across.To, down.From), (across.To, down.To), (across.From, down.To), (across.From, down.From)];

    private static bool Overlaps((double X, double Y)[] ring, Axis across, Axis down) =>
        ring.Max(at => at.X) > across.From && ring.Min(at => at.X) < across.To && ring.Max(at => at.Y) > down.To && ring.Min(at => at.Y) < down.From;

    /// <summary>Parallels are named at the left edge or else the top, and meridians at the bottom.</summary>
    private void DrawGraticule(int degrees)
    {
        var (inner, named) = (new PixelRect(22, across.Pixels - 22, down.Pixels - 12, 12), new List<Pixel>());
        var surroundings = new PixelRect(-150, across.Pixels + 150, down.Pixels + 150, -150);
        Pixel PixelOf((double X, double Y) at) => new(across.PixelAt(at.X), down.PixelAt(at.Y));
        void DrawLine(IEnumerable<(double Latitude, double Longitude)> places, string name, Func<Pixel, float> order)
        {
            var line = places.Select(place => map.Project(map.Sign * place.Latitude, place.Longitude)).ToList();
            var spots = line.Select(PixelOf).Where(inner.Contains).OrderBy(order).Take(1).ToList();
            if (spots.Count > 0)
            {
                chart.Line(line.Select(at => surroundings.Contains(PixelOf(at)) ? at : (double.NaN, double.NaN)), Graticule, 0.7f);
            }

            foreach (var spot in spots.Where(spot => named.TrueForAll(other => other.DistanceFrom(spot) > 36)))
            {
                named.Add(spot);
                chart.Label(name, across.ValueAt(spot.X), down.ValueAt(spot.Y), Palette.FaintInk, Alignment.MiddleCenter);
            }
        }

        foreach (var latitude in Enumerable.Range(0, 90 / degrees).Select(step => step * degrees))
        {
            DrawLine(Enumerable.Range(0, 1441).Select(step => ((double)latitude, step / 4.0)), $"{latitude}°{(map.Sign > 0 ? 'N' : 'S')}", spot => spot.X);
        }

        var apart = degrees == 2 ? 10 : 3 * degrees;
        foreach (var longitude in Enumerable.Range(1, 360 / apart).Select(step => step * apart - 180))
        {
            var side = longitude % 180 == 0 ? "" : longitude > 0 ? "E" : "W";
            DrawLine(Enumerable.Range(0, 10 * (90 - degrees) + 1).Select(step => (step / 10.0, (double)longitude)), $"{Math.Abs(longitude)}°{side}", spot => -spot.Y);
        }
    }
}
