using IcePipeline.Contracts;
using IcePipeline.Pipeline.Date.Firn;

namespace IcePipeline.Tests.Pipeline.Date.Firn;

public sealed class DepthScaleTests
{
    private const double LightSpeed = 299_792_458;

    [Theory]
    [InlineData(Permittivity.Kovacs, 0.4, 1.790244)]
    [InlineData(Permittivity.Looyenga, 0.917, 3.15)]
    [InlineData(Permittivity.Looyenga, 0.4585, 1.874282)]
    public void A_constant_density_gives_the_closed_form_at_any_depth(Permittivity law, double density, double permittivity)
    {
        var scale = new DepthScale(_ => density, law);

        foreach (var depth in new[] { 0.003, 4.5, 900 })
        {
            var seconds = 2 * depth * Math.Sqrt(permittivity) / LightSpeed;
            Assert.Equal(1, scale.DepthMetres(seconds) / depth, 1e-5);
            Assert.Equal(1, scale.MassMetres(seconds) / (density * depth), 1e-5);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(12)]
    public void The_Herron_Langway_profile_gives_its_closed_form(double depth)
    {
        var scale = new DepthScale(new HerronLangway(243, 0.22, 0.34).DensityAt, Permittivity.Kovacs);

        // In the first stage density is logistic in depth, so its integral is a logarithm.
        var (rate, ratio) = (11 * Math.Exp(-10160 / (8.314 * 243)), 0.34 / (0.917 - 0.34));
        var mass = Math.Log((1 + ratio * Math.Exp(0.917 * rate * depth)) / (1 + ratio)) / rate;
        var seconds = 2 * (depth + 0.845 * mass) / LightSpeed;
        Assert.Equal(depth, scale.DepthMetres(seconds), 1e-4);
        Assert.Equal(mass, scale.MassMetres(seconds), 1e-4);
    }
}
