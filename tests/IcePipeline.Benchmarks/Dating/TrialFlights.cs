using System.Globalization;
using IcePipeline.Common;
using IcePipeline.Pipeline.Read;
using IcePipeline.Simulation;

namespace IcePipeline.Benchmarks.Dating;

/// <param name="Group">The row of the table that it counts in.</param>
/// <param name="Earlier">An earlier flight over the same snow, if there is one.</param>
internal sealed record TrialFlight(string Group, SimulatedSegment Segment, SimulatedSegment? Earlier = null);

/// <summary>The flights of the dating benchmark.</summary>
internal sealed class TrialFlights(int seed)
{
    public const int Frames = 3, Traces = 260;

    // Means for 1979 to 2014 from MAR (Fettweis; Vandecrux et al., 2019), and heights from Box (2013). No constant was set at these places.
    private static readonly SnowPlace[] Ordinary =
    [
        new(72.6, -38.5, 3244, -30.2, 0.204), new(77.2, -51, 2486, -28.4, 0.235), new(71, -43, 2794, -24.9, 0.341),
        new(70, -34, 2854, -24.3, 0.436), new(66, -44, 2550, -21.3, 0.637), new(68.5, -35, 2709, -21.1, 0.799),
    ];

    private static readonly SnowPlace[] Dry = [new(78.6, -43, 2466, -31.1, 0.108), new(76.5, -36, 2554, -30.1, 0.087)];

    // Real cores lie about this far from Herron and Langway's profile.
    private const double DensitySpread = 0.03;

    private readonly SeededRandom _random = new((ulong)seed);
    private int _flights;

    public IEnumerable<TrialFlight> All(int flightsInGroup) =>
    [
        .. from index in Enumerable.Range(0, flightsInGroup)
           let place = Ordinary[index % Ordinary.Length]
           from flight in new[]
           {
               Fly("crusts 12 to 20 dB down", place, crustDb: _random.Uniform(12, 20)),
               Fly("crusts 8 dB down", place, crustDb: 8),
               Fly("0.1 m a year, crusts 8 to 14 dB down", Dry[index % Dry.Length], crustDb: 8 + 3 * (index % 3)),
               Fly("crusts 5 dB down", place, crustDb: 5),
               Fly("crusts 2 dB down", place, crustDb: 2),
               Fly("0.6 or 1.8 times the climate, crusts 12 dB down", place, crustDb: 12, ofClimate: place.MetresPerYear < 0.4 ? 1.8 : 0.6),
               FlyTwice("crusts as bright as summers, flown twice", place, yearsApart: 1 + (index + index / Ordinary.Length) % 3),
           }
           select flight,
    ];

    /// <summary>The years and the density of GreenTrACS core 15 (Lewis et al., 2019; Meehan et al., 2021), as a flight in the spring it was drilled would see them.</summary>
    /// <param name="folder">With greentracs-core15-years.txt and greentracs-core15-density.txt.</param>
    public TrialFlight OverCore(string folder)
    {
        double[][] Table(string name) =>
        [
            .. File.ReadLines(Path.Combine(folder, $"greentracs-core15-{name}.txt")).Skip(1).Where(line => line.Length > 0)
                .Select(line => Array.ConvertAll(line.Split(',', '\t'), cell => double.Parse(cell, CultureInfo.InvariantCulture))),
        ];

        var samples = Table("density");
        double DensityAt(double depth) => (Array.Find(samples, sample => sample[0] >= depth) ?? samples[^1])[1];
        double Water(double top, double bottom) => Enumerable.Range(0, 100).Average(step => DensityAt(double.Lerp(top, bottom, (step + 0.5) / 100))) * (bottom - top);
        double[] depths = [0, .. Table("years").Take(30).Select(row => row[0])];
        double[] years = [.. depths.Zip(depths.Skip(1), Water)];

        // The simulator takes whole years, and leaves out what is still to fall of the newest.
        var flown = new DateOnly(2017, 5, 1).AddDays(_flights % 20);
        years[0] *= 365.25 / (flown.DayNumber - new DateOnly(2016, 9, 1).DayNumber);
        var place = new SnowPlace(73.5927 + 0.02 * (_flights++ % 6), -47.1972, 2636, -25.3, years.Average());
        var scene = CrustyScenes.Draw(_random.NextSeed(), place, crustDb: 10, flown, years.Length);
        return new TrialFlight("GreenTrACS core 15, crusts 10 dB down", Segment(scene with { Site = scene.Site with { YearlyMetres = years, DensityProfile = DensityAt } }));
    }

    private static SimulatedSegment Segment(Scene scene) =>
        new(scene, new Recording($"{scene.Flight.Date.Year}_Simulated", $"{scene.Flight.Date:yyyyMMdd}_{50 + scene.Seed % 50}", "snow", Simulated: true));

    private TrialFlight Fly(string group, SnowPlace place, double crustDb, double ofClimate = 1) => new(group, Segment(Draw(place, crustDb, ofClimate)));

    private TrialFlight FlyTwice(string group, SnowPlace place, int yearsApart)
    {
        var (earlier, later) = CrustyScenes.FlownTwice(Draw(place, crustDb: 0, ofClimate: 1), yearsApart);
        return new TrialFlight(group, Segment(later), Segment(earlier));
    }

    /// <summary>Each flight has a day and a line of its own, so that no two meet by chance. Its snow is about 10% off the place's mean.</summary>
    private Scene Draw(SnowPlace place, double crustDb, double ofClimate)
    {
        var number = _flights++;
        var (line, visit) = (number % 7, number / 7 / Ordinary.Length);
        var shifted = place with
        {
            Latitude = place.Latitude + 0.012 * (line - 3 + 7 * (place.MetresPerYear < 0.15 ? number / 7 : visit)),
            MetresPerYear = place.MetresPerYear * (ofClimate == 1 ? Math.Exp(0.1 * _random.Normal()) : ofClimate),
        };
        var scene = CrustyScenes.Draw(_random.NextSeed(), shifted, crustDb, new DateOnly(2012 + 4 * (number / 60), 3, 20).AddDays(number % 60));
        var denser = 1 + DensitySpread * _random.Normal();
        return scene with { Site = scene.Site with { DensityProfile = depth => denser * scene.Site.Firn.DensityAt(depth) } };
    }
}
