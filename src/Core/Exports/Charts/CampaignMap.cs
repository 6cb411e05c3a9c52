using System.Text.Json;
using IcePipeline.Checks;
using IcePipeline.Contracts;
using SkiaSharp;

namespace IcePipeline.Exports.Charts;

/// <summary>One hemisphere's tracks on a polar map, coloured by accumulation.</summary>
internal static class CampaignMap
{
    private const int Width = 900, Height = 680;

    // Enough for a coast to show from the middle of Greenland.
    private const double LeastSpanKm = 1500;

    private static readonly SKColor Sea = new(0xdc, 0xe9, 0xf3), Graticule = new(0xb9, 0xc6, 0xd2);

    // Stops of viridis, by van der Walt and Smith.
    private static readonly SKColor[] Ramp = [new(0x44, 0x01, 0x54), new(0x3b, 0x52, 0x8b), new(0x21, 0x91, 0x8c), new(0x5e, 0xc9, 0x62), new(0xfd, 0xe7, 0x25)];

    /// <param name="tracks">Each transect's lines of longitude and latitude.</param>
    public static void Write(Stream stream, PolarProjection map, IReadOnlyList<(TransectSummary Transect, double[][][] Lines)> tracks, Func<TransectSummary, SurveyBin[]> bins, CampaignReport report)
    {
        var lines = tracks.SelectMany(track => track.Lines).Select(line => line.Select(place => map.Project(place[1], place[0])));
        var places = lines.SelectMany(line => line);
        var (west, east, south, north) = (places.Min(at => at.X), places.Max(at => at.X), places.Min(at => at.Y), places.Max(at => at.Y));
        var kmPerPixel = Math.Max(LeastSpanKm / Width, 1.3 * Math.Max((east - west) / Width, (north - south) / Height));
        var (x, y) = ((west + east) / 2, (south + north) / 2);
        using var chart = new Chart(
            new Axis("x (km)", x - kmPerPixel * Width / 2, x + kmPerPixel * Width / 2, Width), new Axis("y (km)", y + kmPerPixel * Height / 2, y - kmPerPixel * Height / 2, Height),
            "Tracks and mean accumulation (m w.e. a year)", $"Polar stereographic, {map.Name}. Grey: undated.{(report.Stakes?.Pairs.Count > 0 ? " Red rings: field sites." : "")} Coast: Natural Earth.",
            tracks.Any(track => track.Transect.Simulated), grid: false);
        DrawLand(chart, map);
        DrawGraticule(chart, map, kmPerPixel < 3 ? 2 : kmPerPixel < 8 ? 5 : 10);
        foreach (var site in report.Stakes?.Pairs.Where(pair => map.Sign * pair.Latitude >= 0).Select(pair => map.Project(pair.Latitude, pair.Longitude)).Distinct() ?? [])
        {
            chart.Dot(site.X, site.Y, Chart.Red, 8);
            chart.Dot(site.X, site.Y, SKColors.White, 6);
        }

        foreach (var line in lines)
        {
            chart.Line(line, new SKColor(0x7c, 0x88, 0x94), 3);
        }

        DrawRates(chart, map, [.. tracks.Select(track => track.Transect).Where(transect => transect.Accumulation is not null)], bins);
        chart.WritePng(stream);
    }

    private static void DrawLand(Chart chart, PolarProjection map)
    {
        chart.Figure.Fill(chart.Figure.Plot, Sea);
        foreach (var steps in JsonSerializer.Deserialize<int[][]>(Assets.Read("coast.json"))!.Where(ring => map.Sign * ring[1] > 0))
        {
            var (longitude, latitude) = (0, 0);
            var ring = steps.Chunk(2).Select(step => map.Project((latitude += step[1]) / 100.0, (longitude += step[0]) / 100.0)).ToList();
            chart.Area(ring, SKColors.White);
            chart.Line(ring, Chart.Grey, 0.9f);
        }
    }

    /// <summary>Parallels are named at the left edge or else the top, and meridians at the bottom.</summary>
    private static void DrawGraticule(Chart chart, PolarProjection map, int degrees)
    {
        var (inner, named) = (SKRect.Inflate(chart.Figure.Plot, -22, -12), new List<SKPoint>());
        void Draw(IEnumerable<(double Latitude, double Longitude)> places, string name, Func<SKPoint, float> order)
        {
            var line = places.Select(place => map.Project(map.Sign * place.Latitude, place.Longitude)).ToList();
            chart.Line(line, Graticule, 0.7f);
            foreach (var spot in line.Select(at => chart.At(at.X, at.Y)).Where(inner.Contains).OrderBy(order).Take(1).Where(spot => named.TrueForAll(other => SKPoint.Distance(other, spot) > 36)))
            {
                named.Add(spot);
                chart.Figure.Text(name, spot.X, spot.Y + 4, 12, Figure.FaintInk, SKTextAlign.Center);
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

    private static void DrawRates(Chart chart, PolarProjection map, List<TransectSummary> dated, Func<TransectSummary, SurveyBin[]> bins)
    {
        if (dated.Count == 0)
        {
            return;
        }

        // Bins scatter about their transects' means; the few beyond this range take its end colours.
        var (low, high) = (0.75 * dated.Min(transect => transect.Accumulation!.Mean.MWePerYear), 1.25 * dated.Max(transect => transect.Accumulation!.Mean.MWePerYear) + 1e-3);
        foreach (var bin in dated.SelectMany(bins).Where(bin => map.Sign * bin.Latitude >= 0))
        {
            var (x, y) = map.Project(bin.Latitude, bin.Longitude);
            chart.Dot(x, y, Colour((bin.Mean - low) / (high - low)), 3);
        }

        var (scale, plot) = (new Axis("", high, low, 300), chart.Figure.Plot);
        for (var row = 0; row < scale.Pixels; row++)
        {
            chart.Figure.Fill(SKRect.Create(plot.Right + 14, plot.Top + row, 14, 1), Colour(1 - (double)row / scale.Pixels));
        }

        foreach (var (value, label) in scale.Ticks(40))
        {
            chart.Figure.Text(label, plot.Right + 33, plot.Top + (float)scale.PixelAt(value) + 5, 13, Figure.Ink);
        }
    }

    private static SKColor Colour(double share)
    {
        var place = Math.Clamp(share, 0, 0.9999) * (Ramp.Length - 1);
        var (from, to) = (Ramp[(int)place], Ramp[(int)place + 1]);
        byte Mix(byte a, byte b) => (byte)double.Lerp(a, b, place % 1);
        return new SKColor(Mix(from.Red, to.Red), Mix(from.Green, to.Green), Mix(from.Blue, to.Blue));
    }
}
