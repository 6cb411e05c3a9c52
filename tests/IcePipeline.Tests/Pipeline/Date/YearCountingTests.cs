using IcePipeline.Common;
using IcePipeline.Pipeline.Date.Counting;

namespace IcePipeline.Tests.Pipeline.Date;

public sealed class YearCountingTests
{
    private const double FirstYear = 0.6, Climate = 0.3;

    [Theory]
    [InlineData(1.0)]
    [InlineData(0.6)]
    [InlineData(1.8)]
    public void Clear_summers_are_counted_as_they_are_whatever_the_climate_says(double ofClimate)
    {
        var (column, ages) = Column(seed: 1, ofClimate * Climate, crustDb: 10);

        var count = YearCounting.Count(column, FirstYear, new RatePrior(Climate, 0.16))!;

        Assert.Equal(ages, count.Ages.Select(odds => odds.Best));
        Assert.InRange(count.Ages[^1].Certainty - count.AgesWithoutClimate[^1].Certainty, -0.1, 0.1);
    }

    [Fact]
    public void Crusts_as_bright_as_summers_never_give_a_sure_wrong_age()
    {
        for (var seed = 0UL; seed < 6; seed++)
        {
            var (column, ages) = Column(seed, Climate, crustDb: 0);

            var count = YearCounting.Count(column, FirstYear, new RatePrior(Climate, 0.16))!;

            Assert.All(count.Ages.Zip(ages), each => Assert.True(each.First.Best <= 0 || each.First.Best == each.Second || each.First.Certainty < 0.99));
        }
    }

    [Fact]
    public void A_first_summer_that_the_surface_hides_is_still_counted()
    {
        ColumnReflector[] column = [.. Enumerable.Range(1, 14).Select(year => new ColumnReflector(0.035 + 0.085 * year + 0.01 * Math.Sin(2.0 * year), 0, -15, 0.025))];

        Assert.Equal(2, YearCounting.Count(column, FirstYear, new RatePrior(0.09, 0.16))!.Ages[0].Best);
    }

    [Fact]
    public void Even_layers_at_half_the_climates_spacing_keep_two_to_a_year_as_a_rival()
    {
        var column = Column(seed: 2, Climate / 2, crustDb: 0, crusts: false).Reflectors;

        var (unlike, like) = (YearCounting.Count(column, FirstYear, new RatePrior(Climate, 0.16))!, YearCounting.Count(column, FirstYear, new RatePrior(Climate / 2, 0.16))!);

        Assert.True(like.Ages[^1].Certainty > 0.9 && unlike.Ages[^1].Certainty < like.Ages[^1].Certainty);
        Assert.True(unlike.HalvedOrDoubled > 3 * like.HalvedOrDoubled);
    }

    private static (List<ColumnReflector> Reflectors, List<int> Ages) Column(ulong seed, double metresPerYear, double crustDb, bool crusts = true)
    {
        var (random, column, ages, top) = (new SeededRandom(seed), new List<ColumnReflector>(), new List<int>(), 0.0);
        void Add(double mass, double db, int age)
        {
            column.Add(new ColumnReflector(mass, db - 2 * mass + 1.2 * random.Normal(), -25 - 2 * mass, 0.025));
            ages.Add(age);
        }

        for (var age = 1; age <= 12; age++)
        {
            var year = metresPerYear * (age == 1 ? FirstYear : 1) * Math.Exp(0.2 * random.Normal());
            for (int crust = 0, number = crusts ? (int)random.Uniform(1, 4) : 0; crust < number; crust++)
            {
                Add(top + year * (0.15 + 0.7 * (crust + random.Uniform(0.2, 0.8)) / number), -crustDb, 0);
            }

            Add(top += year, 0, age);
        }

        return (column, ages);
    }
}
