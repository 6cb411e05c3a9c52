using IcePipeline.Common;

namespace IcePipeline.Pipeline.Date.Counting;

/// <summary>
/// Every way of counting a column under one mean accumulation and one yearly spread. A count is a path that steps from the
/// surface (node 0) from summer to summer (reflector n is node n + 1), over the crusts between them. The forward algorithm sums the paths.
/// </summary>
internal sealed class CountPaths
{
    /// <summary>In a count, the age of a reflector below the depth at which the yearly layering ends.</summary>
    public const int Uncounted = -1;

    public const int MostCrustsInARow = 12;

    private const int MostYearsInAStep = 4;
    private const double MostDeviations = 5;

    // The snow since the last summer varies more than a whole year's, and its share of the year is not known well.
    private const double PartYearSpread = 0.2;

    // A summer is lost in the echo of the surface, or of the summer above it, if it lies within so many times the resolution.
    private const double HiddenBySurface = 1.8, HiddenBySummer = 1.3;
    private const double ResolvedAnyway = 0.2;

    // Summers go unseen in runs, so each further one is less of a surprise than the first.
    private const double UnseenAgain = 0.3;

    // The chance that no layers show for more years than a step can hold. The layers below such a gap keep their rhythm, but have no age.
    private const double GapChance = 0.001;

    // The chance that the yearly layering ends at any one summer. Below it, reflectors lie anywhere, within 20 dB of each other.
    private const double LayeringEnds = 0.015;
    private const double UnlayeredDensity = BrightnessFit.UnitDb / 20;

    private readonly ColumnReflector[] _column;
    private readonly double _firstYear, _spread, _bottomMetres, _unitMetres;
    private readonly Step[][] _stepsTo;
    private readonly double[] _stillInYear, _layeringEnded;
    private readonly int _oldestKnownAge, _deepestKnownNode;

    /// <param name="firstYear">The share of a year between the last summer and the flight.</param>
    public CountPaths(IReadOnlyList<ColumnReflector> column, double firstYear, double metresPerYear, double spread)
    {
        (_column, _firstYear, _spread, MetresPerYear) = ([.. column], firstYear, spread, metresPerYear);

        // Densities are per mean distance between reflectors, which keeps their products within the range of a double.
        (_bottomMetres, _unitMetres) = (column[^1].MassMetres, column[^1].MassMetres / column.Count);
        _oldestKnownAge = column.Max(reflector => reflector.KnownAge) ?? 0;
        _deepestKnownNode = 1 + Array.FindLastIndex(_column, reflector => reflector.KnownAge > 0);
        _stepsTo = [.. Enumerable.Range(0, column.Count + 1).Select(node => StepsTo(node).ToArray())];
        _stillInYear = [.. Enumerable.Range(0, column.Count + 1).Select(StillInYear)];
        _layeringEnded = [.. Enumerable.Range(0, column.Count + 1).Select(LayeringEnded)];
    }

    public double MetresPerYear { get; }

    /// <summary>The likelihood of the column, summed over all counts.</summary>
    /// <param name="withKnownAges">False gives a quick upper bound, in which a known summer may have any age.</param>
    public double Likelihood(BrightnessFit brightness, bool withKnownAges)
    {
        var ages = withKnownAges ? _oldestKnownAge + 1 : 1;
        var (reached, sum) = (Forward(brightness, ages), 0.0);
        for (var node = Math.Max(1, _deepestKnownNode); node <= _column.Length; node++)
        {
            sum += reached[node * ages + ages - 1] * (Ending(brightness, node) + _layeringEnded[node]);
        }

        return sum;
    }

    /// <summary>Counts drawn in proportion to their likelihood. Each gives every reflector an age from 1, or 0 for a crust, or <see cref="Uncounted"/>.</summary>
    public IEnumerable<int[]> Draw(BrightnessFit brightness, int counts, SeededRandom random)
    {
        var ages = _oldestKnownAge + 1;
        var reached = Forward(brightness, ages);
        for (var drawn = 0; drawn < counts; drawn++)
        {
            var ending = new WeightedChoice<(int Node, int Below)>(random);
            for (var node = Math.Max(1, _deepestKnownNode); node <= _column.Length; node++)
            {
                ending.Offer((node, 0), reached[node * ages + ages - 1] * Ending(brightness, node));
                ending.Offer((node, Uncounted), reached[node * ages + ages - 1] * _layeringEnded[node]);
            }

            // Going up, each summer notes the years of the step that led to it.
            var (count, counted) = (new int[_column.Length], ending.Chosen);
            for (var (node, age) = (ending.Chosen.Node, ages - 1); node > 0;)
            {
                (var step, age) = DrawStepTo(node, age, brightness, reached, random);
                (count[node - 1], node) = (step.Years, step.From);
                counted = step.Years == 0 ? (step.From, Uncounted) : counted;
            }

            for (var (at, age) = (0, 0); at < count.Length; at++)
            {
                count[at] = at >= counted.Node ? counted.Below : count[at] > 0 ? age += count[at] : 0;
            }

            yield return count;
        }
    }

    private (Step Step, int AgeBefore) DrawStepTo(int node, int age, BrightnessFit brightness, double[] reached, SeededRandom random)
    {
        var (ages, choice) = (_oldestKnownAge + 1, new WeightedChoice<(Step, int)>(random));
        foreach (var step in _stepsTo[node])
        {
            var before = node > _deepestKnownNode ? age : age - step.Years;
            if (before >= 0)
            {
                choice.Offer((step, before), reached[step.From * ages + before] * Weight(brightness, step));
            }
        }

        return choice.Chosen;
    }

    /// <summary>The weight of all paths to each node, by their age there. Ages matter only down to the oldest known one, and stop at it.</summary>
    private double[] Forward(BrightnessFit brightness, int ages)
    {
        var reached = new double[(_column.Length + 1) * ages];
        reached[0] = 1;
        for (var node = 1; node <= _column.Length; node++)
        {
            foreach (ref readonly var step in _stepsTo[node].AsSpan())
            {
                var weight = Weight(brightness, step);
                if (ages == 1 || node > _deepestKnownNode)
                {
                    reached[node * ages + ages - 1] += reached[step.From * ages + ages - 1] * weight;
                    continue;
                }

                var known = _column[node - 1].KnownAge;
                for (var age = Math.Max(step.Years, known ?? 0); age <= (known ?? ages - 1); age++)
                {
                    reached[node * ages + age] += reached[step.From * ages + age - step.Years] * weight;
                }
            }
        }

        return reached;
    }

    private static double Weight(BrightnessFit brightness, in Step step)
    {
        var (at, unseen) = (step.To - 1, brightness.SummerUnseen[step.To - 1]);
        var weight = step.Spacing * brightness.AsSummer[at] * (1 - unseen);
        for (var crust = step.From; crust < at; crust++)
        {
            weight *= brightness.AsCrust[crust];
        }

        if (brightness.SeasonalOdds is { } byNumber && step is { From: > 0, Years: 1 })
        {
            weight *= byNumber[at][step.Room][at - step.From] * step.MidYearOdds;
        }

        // Poisson's chance that these years have no other crusts.
        var noOtherCrust = brightness.NoCrustInAYear[at][step.Room];
        weight *= step.From == 0 ? brightness.NoCrustSinceSummer[step.Room] : noOtherCrust;
        for (var year = 1; year < step.Years && !step.HidesSummer; year++)
        {
            weight *= noOtherCrust * (year == 1 ? unseen : Math.Max(unseen, UnseenAgain));
        }

        return weight;
    }

    /// <summary>The weight of the reflectors below a node, if they are all crusts of the year before it.</summary>
    private double Ending(BrightnessFit brightness, int node)
    {
        var years = (_bottomMetres - MassAt(node)) / MetresPerYear;
        if (_column.Length - node > MostCrustsInARow || years > MostYearsInAStep)
        {
            return 0;
        }

        var weight = Math.Max(_stillInYear[node], Math.Pow(brightness.SummerUnseen[^1], Math.Ceiling(years))) * Math.Pow(brightness.NoCrustInAYear[^1][Room(_column.Length, MetresPerYear)], years);
        for (var crust = node; crust < _column.Length; crust++)
        {
            weight *= brightness.AsCrust[crust] * _unitMetres / MetresPerYear;
        }

        return weight;
    }

    private double StillInYear(int node) => node == _column.Length ? 1 : Student.Below(-Math.Log((_bottomMetres - MassAt(node)) / MetresPerYear), _spread);

    private double LayeringEnded(int node)
    {
        var (left, metres) = (_column.Length - node, _bottomMetres - MassAt(node));
        return left == 0 ? 0 : LayeringEnds * Math.Pow(UnlayeredDensity * _unitMetres * left / Math.Max(metres, left * _unitMetres) / Math.E, left);
    }

    private double MassAt(int node) => node == 0 ? 0 : _column[node - 1].MassMetres;

    /// <summary>The steps that end at a node, each weighed by how likely its thickness is and by where its crusts could have lain.</summary>
    private IEnumerable<Step> StepsTo(int to)
    {
        var mostYears = to <= _deepestKnownNode ? _oldestKnownAge : MostYearsInAStep;
        for (var from = to - 1; from >= Math.Max(0, to - 1 - MostCrustsInARow); from--)
        {
            var (metres, crusts) = (Math.Max(1e-4, MassAt(to) - MassAt(from)), to - 1 - from);

            // A crust too near another reflector is not seen apart from it.
            var roomMetres = Math.Max(metres / 2, metres - (crusts + 1) * _column[to - 1].ResolutionMetres);
            double CrustPlaces(double years, int room) => Math.Pow(years * room / BrightnessFit.FullRoom * _unitMetres / roomMetres, crusts);
            if (HiddenSummerDensity(from, to, metres) is > 1e-5 and var hidden)
            {
                yield return new Step(from, to, 2, Room(to, metres), hidden * CrustPlaces(1, Room(to, metres)), 1) { HidesSummer = true };
            }

            if (to > _deepestKnownNode && crusts == 0 && metres > MostYearsInAStep * MetresPerYear)
            {
                yield return new Step(from, to, 0, BrightnessFit.FullRoom, GapChance * _unitMetres / metres, 1);
            }

            for (var years = 1; years <= mostYears; years++)
            {
                var duration = from == 0 ? years - 1 + _firstYear : years;
                var spread = SpreadOver(from, years);
                var deviations = Math.Log(metres / (duration * MetresPerYear)) / spread;
                if (Math.Abs(deviations) < MostDeviations || (crusts == 0 && (years == 1 || to <= _deepestKnownNode)))
                {
                    var thickness = Student.Density(deviations * spread, spread) * _unitMetres / metres * (metres < HiddenWithin(from, to) ? ResolvedAnyway : 1);
                    var room = Room(to, metres / years);
                    yield return new Step(from, to, years, room, thickness * CrustPlaces(duration, room), MidYearOdds(from, to));
                }
                else if (deviations < 0 && crusts > 0)
                {
                    break;
                }
            }
        }
    }

    /// <summary>A thin year hides most of its crusts in the echoes of its summers, so few crusts do not speak against it.</summary>
    private int Room(int to, double yearMetres) =>
        (int)Math.Max(1, Math.Round(BrightnessFit.FullRoom * (1 - 2 * _column[to - 1].ResolutionMetres / yearMetres)));

    private double SpreadOver(int from, int years) =>
        from == 0 ? double.Hypot(_spread / Math.Sqrt(Math.Max(0.5, years - 1 + _firstYear)), PartYearSpread / years) : _spread / Math.Sqrt(years);

    /// <summary>The density of a step that holds two years, of which one is too thin for the radar to resolve.</summary>
    private double HiddenSummerDensity(int from, int to, double metres)
    {
        var (thin, thinYear) = (HiddenWithin(from, to), (from == 0 ? _firstYear : 1) * MetresPerYear);
        var rest = metres - Math.Min(0.8 * thin, thinYear);
        return rest <= 0 ? 0 : Student.Below(Math.Log(thin / thinYear), SpreadOver(from, 1)) * Student.LogNormalDensity(rest, MetresPerYear, _spread) * _unitMetres;
    }

    private double HiddenWithin(int from, int to) => (from == 0 ? HiddenBySurface : HiddenBySummer) * _column[to - 1].ResolutionMetres;

    /// <summary>How much likelier the places of a year's crusts are if they gather about its middle, as a Beta(3, 3) distribution, than if they lie anywhere.</summary>
    private double MidYearOdds(int from, int to)
    {
        var (odds, top, metres) = (1.0, MassAt(from), Math.Max(1e-4, MassAt(to) - MassAt(from)));

        // Next to the summers no crust is seen in either case, so that part of the year tells nothing.
        var seenShare = Math.Max(0.6, 1 - 2 * _column[to - 1].ResolutionMetres / metres);
        for (var crust = from + 1; crust < to; crust++)
        {
            var share = (MassAt(crust) - top) / metres;
            odds *= (0.03 + 0.97 * 30 * share * share * (1 - share) * (1 - share)) * seenShare;
        }

        return odds;
    }

    /// <summary>From one summer that is seen to the next, so many years older. 0 years is a gap of unknown length.</summary>
    private readonly record struct Step(int From, int To, int Years, int Room, double Spacing, double MidYearOdds)
    {
        /// <summary>Whether the summer between its ends is lost in another echo, rather than too faint.</summary>
        public bool HidesSummer { get; init; }
    }
}
