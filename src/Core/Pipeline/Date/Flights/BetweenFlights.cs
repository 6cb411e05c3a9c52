using IcePipeline.Pipeline.Date.Firn;
using IcePipeline.Pipeline.Date.Stacking;

namespace IcePipeline.Pipeline.Date.Flights;

/// <summary>The snow that lies, in one block, on the surface of an earlier flight.</summary>
/// <param name="ErrorMetres">Its standard error, apart from that of density.</param>
internal sealed record SnowSinceFlight(double StartMetres, double EndMetres, DateOnly Flown, double MassMetres, double ErrorMetres);

/// <summary>The accumulation between an earlier flight and this one. It rests on no count.</summary>
internal static class BetweenFlights
{
    /// <summary>A period for each earlier flight that was matched along at least half of a bin, or along a whole block of it.</summary>
    public static IEnumerable<Period> Periods(Sounding[] traces, SnowYear year, IEnumerable<SnowSinceFlight> snow)
    {
        var (start, end, firn) = (traces[0].AlongMetres, traces[^1].AlongMetres, traces[traces.Length / 2].Firn!);
        foreach (var flight in snow.Where(block => block.EndMetres >= start && block.StartMetres <= end).GroupBy(block => block.Flown).OrderByDescending(flight => flight.Key))
        {
            var blocks = flight.Select(block => (Snow: block, Traces: traces.Count(trace => trace.AlongMetres >= block.StartMetres && trace.AlongMetres <= block.EndMetres))).ToList();
            var covered = blocks.Sum(block => block.Traces);
            if (2 * covered < traces.Length && (end - start) * covered / traces.Length < 0.9 * BlockCutter.BlockMetres)
            {
                continue;
            }

            var (mass, error) = (blocks.Sum(block => block.Traces * block.Snow.MassMetres) / covered, blocks.Sum(block => block.Traces * block.Snow.ErrorMetres) / covered);
            var (years, seconds) = ((year.Flown.DayNumber - flight.Key.DayNumber) / 365.25, SecondsAtMass(firn.Scale, mass));
            var rate = new Rate(mass / years, error / years, (firn.Denser.MassMetres(seconds) - mass) / years, DatingDoubt: 0, Misdated: 0);
            yield return new Period(PeriodKind.BetweenFlights, flight.Key.Year, year.Flown.Year, years, firn.Scale.DepthMetres(seconds), covered, rate)
            {
                FirstDay = flight.Key,
                LastDay = year.Flown.AddDays(-1),
                Quality = error < 0.05 * mass ? Quality.Good : error < 0.15 * mass ? Quality.Fair : Quality.Poor,
            };
        }
    }

    /// <summary>By bisection, within the first microsecond.</summary>
    private static double SecondsAtMass(DepthScale scale, double massMetres)
    {
        var (low, high) = (0.0, 1e-6);
        for (var step = 0; step < 30; step++)
        {
            var middle = (low + high) / 2;
            (low, high) = scale.MassMetres(middle) < massMetres ? (middle, high) : (low, middle);
        }

        return high;
    }
}
