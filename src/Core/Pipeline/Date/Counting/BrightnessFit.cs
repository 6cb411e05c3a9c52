using IcePipeline.Common;

namespace IcePipeline.Pipeline.Date.Counting;

/// <summary>
/// One hypothesis of how bright summers and crusts are, and how well each reflector of a column fits as either.
/// The contrast may be zero: that summers are brighter is learnt from each stretch, not assumed.
/// </summary>
internal sealed record BrightnessFit
{
    /// <summary>Densities are per this many dB, which keeps their products within the range of a double.</summary>
    public const double UnitDb = 10;

    /// <summary>A year's room is the part of it that lies clear of its summers' echoes, where a crust can be seen. It is counted in this many parts.</summary>
    public const int FullRoom = 8;

    // How far crusts lie below summers, how many a year has, and how much summers differ. Each comes with its prior probability.
    private static readonly (double Db, double Prior)[] Contrasts = [(0, 0.12), (2, 0.12), (4, 0.14), (6, 0.16), (8.5, 0.16), (12, 0.16), (16, 0.14)];
    private static readonly (double PerYear, double Prior)[] CrustRates = [(0.03, 0.15), (0.4, 0.15), (1, 0.2), (2, 0.3), (3.5, 0.2)];
    private static readonly (double Db, double Prior)[] Spreads = [(1, 0.2), (1.8, 0.45), (2.8, 0.35)];

    // The summers' level is a cubic in depth. These are the prior standard deviations of its Legendre coefficients, in dB.
    private static readonly double[] DecayTermsDb = [1000, 15, 2, 0.8];

    // Even where a summer would be plain to see, this share of them leaves no reflector.
    private const double AbsentSummers = 0.003;
    private const int FitRounds = 6;

    // Seasonal crusts vary this many times less in number, by variance, than crusts that fall at random.
    private const double Steadiness = 3;

    private readonly double _spreadDb;

    private BrightnessFit(IReadOnlyList<ColumnReflector> column, double firstYear, double[] envelopeDb, double contrastDb, double crustsPerYear, double spreadDb)
    {
        (ContrastDb, CrustsPerYear, _spreadDb) = (contrastDb, crustsPerYear, spreadDb);
        var level = FitSummerLevel(column, envelopeDb);
        OverSummersDb = [.. column.Select((reflector, at) => reflector.PowerDb - level[at].Value)];
        AsSummer = [.. column.Select((reflector, at) => reflector.KnownAge == 0 ? 0 : UnitDb * SummerDensity(OverSummersDb[at], level[at].Error))];
        AsCrust = [.. column.Select((reflector, at) => reflector.KnownAge > 0 ? 0 : UnitDb * CrustDensity(OverSummersDb[at], level[at].Error))];

        double[] headroomDb = [.. column.Select((reflector, at) => level[at].Value - reflector.FloorDb)];
        SummerUnseen = [.. headroomDb.Select(db => Math.Min(0.9, AbsentSummers + Student.Below(-db, spreadDb)))];
        double CrustsSeen(double db) => crustsPerYear * Student.Below(db - contrastDb, CrustSpreadDb) + FaintEchoesPerYear * Math.Clamp((db - 8) / 20, 0, 1);
        NoCrustInAYear = [.. headroomDb.Select(CrustsSeen).Select(crusts => ByRoom(share => Math.Exp(-crusts * share)))];
        NoCrustSinceSummer = Array.ConvertAll(NoCrustInAYear[0], chance => Math.Pow(chance, firstYear));
    }

    public double Prior { get; private init; }

    public double ContrastDb { get; }

    public double CrustsPerYear { get; }

    /// <summary>How far summers stand out from whatever else there is. With no crusts to speak of, they stand out from the faint echoes alone.</summary>
    public double SummersStandOutDb => CrustsPerYear == CrustRates[0].PerYear ? 10 : Math.Min(10, ContrastDb);

    /// <summary>
    /// Null if crusts fall at random. Otherwise they are seasonal: every year has a like number, well away from its summers.
    /// It is then, for a year that ends at each reflector and by its room, how much likelier each number of crusts is than at random.
    /// </summary>
    public double[][][]? SeasonalOdds { get; private init; }

    /// <summary>Each reflector's power over that of a typical summer at its depth.</summary>
    public double[] OverSummersDb { get; }

    /// <summary>The density of each reflector's power, if it is a summer.</summary>
    public double[] AsSummer { get; }

    /// <summary>The same if it is a crust, times the number of crusts in a year.</summary>
    public double[] AsCrust { get; }

    /// <summary>The chance that a summer at each reflector's depth is not found.</summary>
    public double[] SummerUnseen { get; }

    /// <summary>The chance that no crust is found in a year at each reflector's depth, by the year's room.</summary>
    public double[][] NoCrustInAYear { get; }

    /// <summary>The same for the part of a year at the top.</summary>
    public double[] NoCrustSinceSummer { get; }

    private double CrustSpreadDb => double.Hypot(_spreadDb, 0.6);

    // Besides its crusts, a year has echoes of any strength from 8 to 28 dB down: thin crusts, sidelobes and noise.
    private double FaintEchoesPerYear => 0.15 + 0.1 * CrustsPerYear;

    public static List<BrightnessFit> All(IReadOnlyList<ColumnReflector> column, double firstYear)
    {
        var envelopeDb = UpperEnvelope(column);
        var fits =
            from contrast in Contrasts
            from crusts in CrustRates
            from spread in Spreads
            select new BrightnessFit(column, firstYear, envelopeDb, contrast.Db, crusts.PerYear, spread.Db) { Prior = contrast.Prior * crusts.Prior * spread.Prior };
        return [.. fits.SelectMany(fit => fit.CrustsPerYear < 1 ? [fit] : new[] { fit with { Prior = fit.Prior / 2 }, fit.AsSeasonal() with { Prior = fit.Prior / 2 } })];
    }

    private static double[] ByRoom(Func<double, double> ofShare) => [.. Enumerable.Range(0, FullRoom + 1).Select(room => ofShare((double)room / FullRoom))];

    /// <summary>Narrows Poisson's distribution of a year's crusts, about the same mean.</summary>
    private static double[] SteadyNumber(double noCrustInAYear)
    {
        var (mean, poisson, sum) = (-Math.Log(noCrustInAYear), noCrustInAYear, 0.0);
        var factors = new double[CountPaths.MostCrustsInARow + 1];
        for (var crusts = 0; crusts < factors.Length; poisson *= mean / ++crusts)
        {
            factors[crusts] = 0.02 + Math.Exp(-(Steadiness - 1) * (crusts - mean) * (crusts - mean) / (2 * Math.Max(1, mean)));
            sum += poisson * factors[crusts];
        }

        return Array.ConvertAll(factors, factor => factor / sum);
    }

    /// <summary>A curve through the brighter reflectors, from which each hypothesis begins its own fit.</summary>
    private static double[] UpperEnvelope(IReadOnlyList<ColumnReflector> column)
    {
        var curve = new double[column.Count];
        for (var round = 0; round < FitRounds; round++)
        {
            var fit = FitDecay(column, at => (column[at].PowerDb, round == 0 || column[at].PowerDb > curve[at] ? 0.1 : 0.01));
            curve = Array.ConvertAll(fit, point => point.Fitted);
        }

        return curve;
    }

    private static FittedPoint[] FitDecay(IReadOnlyList<ColumnReflector> column, Func<int, (double Value, double Weight)> sampleAt) =>
        PolynomialFit.Of([.. column.Select((reflector, at) => (reflector.MassMetres, sampleAt(at)))], DecayTermsDb);

    private BrightnessFit AsSeasonal() => this with { SeasonalOdds = Array.ConvertAll(NoCrustInAYear, byRoom => Array.ConvertAll(byRoom, SteadyNumber)) };

    /// <summary>The summers' level at each reflector as the other reflectors tell it, fitted by expectation and maximisation.</summary>
    private (double Value, double Error)[] FitSummerLevel(IReadOnlyList<ColumnReflector> column, double[] envelopeDb)
    {
        var (level, fit) = (envelopeDb, Array.Empty<FittedPoint>());
        for (var round = 0; round < FitRounds; round++)
        {
            fit = FitDecay(column, at =>
            {
                var db = column[at].PowerDb - level[at];
                var all = SummerDensity(db, 0) + CrustDensity(db, 0);
                var asSummer = 0.96 * Student.Density(db, _spreadDb) / all / (_spreadDb * _spreadDb);
                var asCrust = CrustsPerYear * Student.Density(db + ContrastDb, CrustSpreadDb) / all / (CrustSpreadDb * CrustSpreadDb);
                var weight = asSummer + asCrust + 1e-4;
                return (column[at].PowerDb + ContrastDb * asCrust / weight, weight);
            });
            level = Array.ConvertAll(fit, point => point.Fitted);
        }

        return Array.ConvertAll(fit, point => (point.FromOthers, point.FromOthersError));
    }

    // A few summers melted and are far brighter, and a very few are far fainter.
    private double SummerDensity(double db, double levelErrorDb) =>
        0.96 * Student.Density(db, double.Hypot(_spreadDb, levelErrorDb)) + 0.035 * Student.Density(db - 6, 4) + 0.005 * Student.Density(db, 6);

    private double CrustDensity(double db, double levelErrorDb) =>
        CrustsPerYear * Student.Density(db + ContrastDb, double.Hypot(CrustSpreadDb, levelErrorDb))
        + FaintEchoesPerYear / 20 * Student.Below(-db - 8, double.Hypot(2, levelErrorDb))
        + 0.003 * Student.Density(db, 8);
}
