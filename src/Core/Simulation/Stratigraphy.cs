using IcePipeline.Common;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Simulation;

/// <summary>A buried surface that reflects.</summary>
/// <param name="Year">The year of snow above it, from 0.</param>
/// <param name="Fraction">How far down that year's snow it lies: 1 for the yearly horizon.</param>
/// <param name="StrengthDb">Relative to a typical yearly horizon.</param>
internal sealed record Reflector(int Year, double Fraction, double StrengthDb, Wander PatchinessDb, Wander FlickerDb, Wander RoughnessMetres)
{
    public bool IsYearly => Fraction == 1;
}

/// <summary>A site's history of snowfall, and the reflectors that it left.</summary>
internal sealed class Stratigraphy
{
    private const double MassStepMetres = 0.01;

    private readonly Site _site;
    private readonly double _startMetres;
    private readonly (double Accumulation, Wander Change, Wander Dunes)[] _years;
    private readonly double[] _secondsByMass;

    public Stratigraphy(Site site, DateOnly flown, ulong seed, double startMetres = 0)
    {
        var (random, extras) = (new SeededRandom(seed), new SeededRandom(SeededRandom.Derive(seed, 1)));
        (_site, _startMetres) = (site, startMetres);
        (double Accumulation, Wander Change, Wander Dunes) DrawSnowfall(int year)
        {
            var drawn = site.Firn.AccumulationMetresPerYear * Math.Exp(site.YearSpread * Math.Clamp(random.Normal(), -3, 3));
            return (
                site.YearlyMetres?[year] ?? drawn,
                Wander.Draw(random, site.YearSpread * random.Uniform(0.05, 0.35), random.LogUniform(500, 5000)),
                Wander.Draw(extras, site.DuneShare, extras.LogUniform(70, 400)));
        }

        // The history is drawn up to the last flight, so that every flight finds the same snow.
        var yearsToCome = (site.LastFlownYear ?? flown.Year) - flown.Year;
        _years = Enumerable.Range(0, site.Years).Select(DrawSnowfall).ToArray()[yearsToCome..];

        // Horizons form at the end of August, so a spring flight finds only the lower part of the newest year.
        var fallen = (flown.DayNumber - new DateOnly(flown.Year - 1, 9, 1).DayNumber) / 365.25;
        if (_years.Length > 0)
        {
            _years[0].Accumulation *= fallen;
        }

        Reflectors =
        [
            .. Enumerable.Range(0, site.Years).SelectMany(year => DrawYear(random, extras, year))
                .Select(reflector => reflector with { Year = reflector.Year - yearsToCome })
                .Select(reflector => reflector.Year == 0 ? reflector with { Fraction = 1 - (1 - reflector.Fraction) / fallen } : reflector)
                .Where(reflector => reflector is { Year: >= 0, Fraction: > 0 }),
        ];

        var typicalMass = Math.Max(site.Firn.AccumulationMetresPerYear, _years.Sum(year => year.Accumulation));
        _secondsByMass = IntegrateTravelTime(4 * typicalMass);
        DeepestSeconds = SecondsBelowSurface(typicalMass);
    }

    public IReadOnlyList<Reflector> Reflectors { get; }

    /// <summary>How many yearly horizons lie under this flight.</summary>
    public int Years => _years.Length;

    /// <summary>The typical two-way time from the surface to the oldest horizon.</summary>
    public double DeepestSeconds { get; }

    /// <summary>The metres of water above each yearly horizon at a place, beginning with 0 for the surface.</summary>
    public double[] MassAbove(double alongTrackMetres)
    {
        var mass = new double[_years.Length + 1];
        for (var year = 0; year < _years.Length; year++)
        {
            var origin = _startMetres + alongTrackMetres - year * _site.FlowMetresPerYear;
            mass[year + 1] = mass[year] + _years[year].Accumulation * Math.Exp(_site.Drift.At(origin) + _years[year].Change.At(origin) + _years[year].Dunes.At(origin));
        }

        return mass;
    }

    public double SecondsBelowSurface(double massMetres)
    {
        var position = Math.Max(0, massMetres) / MassStepMetres;
        var step = Math.Min((int)position, _secondsByMass.Length - 2);
        return double.Lerp(_secondsByMass[step], _secondsByMass[step + 1], position - step);
    }

    private double[] IntegrateTravelTime(double massMetres)
    {
        var seconds = new double[(int)(massMetres / MassStepMetres) + 2];
        var depth = 0.0;
        for (var step = 1; step < seconds.Length; step++)
        {
            var density = _site.DensityAt(depth + 0.5 * MassStepMetres / _site.DensityAt(depth));
            depth += MassStepMetres / density;
            seconds[step] = seconds[step - 1] + 2 * MassStepMetres / density * Reflectivity.RefractiveIndex(density) / TimeAxis.LightSpeedMetresPerSecond;
        }

        return seconds;
    }

    private IEnumerable<Reflector> DrawYear(SeededRandom random, SeededRandom extras, int year)
    {
        Reflector Draw(double fraction, double strengthDb, Wander patchiness) => new(
            year,
            fraction,
            strengthDb,
            patchiness,
            Wander.Draw(random, _site.FlickerDb, random.LogUniform(12, 70)),
            Wander.Draw(random, _site.RoughnessMetres, random.LogUniform(30, 200)));

        for (var minor = (int)(_site.MinorPerYear * random.Uniform(0.5, 1.5) + random.Uniform()); minor > 0; minor--)
        {
            yield return Draw(
                random.Uniform(_site.MinorMargin, 1 - _site.MinorMargin),
                _site.MinorDb + _site.MinorSpreadDb * random.Normal(),
                Wander.Draw(random, _site.MinorPatchinessDb, random.LogUniform(120, 1500)));
        }

        // A warm summer leaves a crust that outshines its neighbours for a century.
        var warmSummerDb = _site.Zone == SnowZone.DeepDry && year > 12 && random.Chance(0.12) ? random.Uniform(5, 17) : 0;
        if (extras.Chance(_site.MeltShare))
        {
            warmSummerDb += extras.Uniform(3, 9);
            var (patchiness, roughness) = (Wander.Draw(extras, 7, extras.LogUniform(40, 300)), Wander.Draw(extras, 0.02, extras.LogUniform(20, 80)));
            if (year + 1 < _site.Years)
            {
                yield return new Reflector(year + 1, extras.Uniform(0.15, 0.6), extras.Uniform(-12, -4), patchiness, default, roughness);
            }
        }

        yield return Draw(1, _site.StrengthSpreadDb * Math.Clamp(random.Normal(), -2, 2) + warmSummerDb, Wander.Draw(random, _site.PatchinessDb, random.LogUniform(400, 3000)));
    }
}
