using System.Text.Json;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Pipeline.Date.Checks;
using ScottPlot;

namespace IcePipeline.Outputs.Charts;

/// <summary>One hemisphere's tracks on a polar map, coloured by accumulation.</summary>
internal static class CampaignMap
{
    private const int Width = 900, Height = 680;

    // Enough for a coast to show from the middle of Greenland.
    private const double LeastSpanKm = 1500;

    private static readonly Color Sea = new("#dce9f3"), Graticule = new("#b9c6d2");

    /// <param name="tracks">Each transect's lines of longitude and latitude.</param>
    public static void Write(Stream stream, PolarProjection map, IReadOnlyList<(TransectSummary Transect, double[][][] Lines)> tracks, Func<TransectSummary, SurveyBin[]> bins, CampaignReport report)
    {
        var lines = tracks.SelectMany(track => track.Lines).Select(line => line.Select(place => map.Project(place[1], place[0])));
        var places = lines.SelectMany(line => line);
        var (west, east, south, north) = (places.Min(at => at.X), places.Max(at => at.X), places.Min(at => at.Y), places.Max(at => at.Y));
        var kmPerPixel = Math.Max(LeastSpanKm / Width, 1.3 * Math.Max((east - west) / Width, (north - south) / Height));
        var (x, y) = ((west + east) / 2, (south + north) / 2);
        var across = new Axis("x (km)", x - kmPerPixel * Width / 2, x + kmPerPixel * Width / 2, Width);
        var down = new Axis("y (km)", y + kmPerPixel * Height / 2, y - kmPerPixel * Height / 2, Height);
        var subtitle = $"Polar stereographic, {map.Name}. Grey: undated.{(report.Stakes?.Pairs.Count > 0 ? " Red rings: field sites." : "")} Coast: Natural Earth.";
        using var chart = new Chart(across, down, "Tracks and mean accumulation (m w.e. a year)", subtitle, tracks.Any(track => track.Transect.Simulated), grid: false);
        DrawLand(chart, map);
        DrawGraticule(chart, map, across, down, kmPerPixel < 3 ? 2 : kmPerPixel < 8 ? 5 : 10);
        var sites = report.Stakes?.Pairs.Where(pair => map.Sign * pair.Latitude >= 0).Select(pair => map.Project(pair.Latitude, pair.Longitude)).Distinct() ?? [];
        chart.Dots(sites, Palette.Red, 14, MarkerShape.OpenCircle);
        chart.Line(lines.SelectMany(line => line.Append((double.NaN, double.NaN))), Palette.FaintInk.WithAlpha(190), 3);
        DrawRates(chart, map, kmPerPixel, [.. tracks.Select(track => track.Transect).Where(transect => transect.Accumulation is not null)], bins);
        chart.WritePng(stream);
    }

    public static void DrawLand(Chart chart, PolarProjection map)
    {
        chart.Plot.DataBackground.Color = Sea;
        foreach (var steps in JsonSerializer.Deserialize<int[][]>(Assets.Read("coast.json"))!.Where(ring => map.Sign * ring[1] > 0))
        {
            var (longitude, latitude) = (0, 0);
            var ring = steps.Chunk(2).Select(step => map.Project((latitude += step[1]) / 100.0, (longitude += step[0]) / 100.0)).ToList();
            chart.Area(ring, Colors.White);
            chart.Line(ring, Palette.Grey, 0.9f);
        }
    }

    /// <summary>Parallels are named at the left edge or else the top, and meridians at the bottom.</summary>
    private static void DrawGraticule(Chart chart, PolarProjection map, Axis across, Axis down, int degrees)
    {
        var (inner, named) = (new PixelRect(22, Width - 22, Height - 12, 12), new List<Pixel>());
        void Draw(IEnumerable<(double Latitude, double Longitude)> places, string name, Func<Pixel, float> order)
        {
            var line = places.Select(place => map.Project(map.Sign * place.Latitude, place.Longitude)).ToList();
            chart.Line(line, Graticule, 0.7f);
            var spots = line.Select(at => new Pixel(across.PixelAt(at.X), down.PixelAt(at.Y))).Where(inner.Contains).OrderBy(order).Take(1);
            foreach (var spot in spots.Where(spot => named.TrueForAll(other => other.DistanceFrom(spot) > 36)))
            {
                named.Add(spot);
                chart.Label(name, across.ValueAt(spot.X), down.ValueAt(spot.Y), Palette.FaintInk, Alignment.MiddleCenter);
            }
        }

        foreach (var latitude in Enumerable.Range(0, 90 / degrees).Select(step => step * degrees))
        {
            Draw(Enumerable.Range(0, 1441).Select(step => ((double)latitude, step / 4.0)), $"{latitude}°{(map.Sign > 0 ? 'N' : 'S')}", spot => spot.X);
        }

        var apart = degrees == 2 ? 10 : 3 * degrees;
        foreach (var longitude in Enumerable.Range(1, 360 / apart).Select(step => step * apart - 180))
        {
            Draw(Enumerable.Range(0, 10 * (90 - degrees) + 1).Select(step => (step / 10.0, (double)longitude)), $"{Math.Abs(longitude)}°{(longitude % 180 == 0 ? "" : longitude > 0 ? "E" : "W")}", spot => -spot.Y);
        }
    }

    private static void DrawRates(Chart chart, PolarProjection map, double kmPerPixel, List<TransectSummary> dated, Func<TransectSummary, SurveyBin[]> bins)
    {
        if (dated.Count == 0)
        {
            return;
        }

        // Bins scatter about their transects' means; the few beyond this range take its end colours.
        var (low, high) = (0.75 * dated.Min(transect => transect.Accumulation!.Mean.MWePerYear), 1.25 * dated.Max(transect => transect.Accumulation!.Mean.MWePerYear) + 1e-3);

        // One dot a pixel, so that memory does not grow with the campaign.
        var ratesByPixel = new Dictionary<(double X, double Y), double>();
        foreach (var bin in dated.SelectMany(bins).Where(bin => map.Sign * bin.Latitude >= 0))
        {
            var (x, y) = map.Project(bin.Latitude, bin.Longitude);
            ratesByPixel[(Math.Round(x / kmPerPixel) * kmPerPixel, Math.Round(y / kmPerPixel) * kmPerPixel)] = bin.Mean;
        }

        var scale = new ColourScale(new ScottPlot.Colormaps.Viridis(), new ScottPlot.Range(low, high));
        foreach (var dots in ratesByPixel.GroupBy(dot => scale.Colormap.GetColor(dot.Value, scale.Range), dot => dot.Key))
        {
            chart.Dots(dots, dots.Key, 6);
        }

        chart.Plot.Add.ColorBar(scale).Width = 14;
    }
}
