using CsCheck;

namespace BdHost.Cli.Tests;

/// <summary>In the variables, ARRAY_ stands for SLURM_ARRAY_TASK_.</summary>
public sealed class ShardTests
{
    [Theory]
    [InlineData("OMPI_COMM_WORLD_RANK=2 OMPI_COMM_WORLD_SIZE=3", "2/3")]
    [InlineData("PMI_RANK=1 PMI_SIZE=4", "1/4")]
    [InlineData("SLURM_PROCID=3 SLURM_NTASKS=8", "3/8")]
    [InlineData("SLURM_PROCID=1 SLURM_NTASKS=8 SLURM_STEP_NUM_TASKS=2 ENVIRONMENT=BATCH", "1/2")]
    [InlineData("SLURM_PROCID=0 SLURM_NTASKS=8 ENVIRONMENT=BATCH", "0/1")]
    [InlineData("SLURM_PROCID=0 SLURM_NTASKS=2 OMPI_COMM_WORLD_RANK=5 OMPI_COMM_WORLD_SIZE=8", "5/8")]
    [InlineData("ARRAY_ID=2 ARRAY_COUNT=4", "2/4")]
    [InlineData("ARRAY_ID=4 ARRAY_MIN=1 ARRAY_MAX=4 ARRAY_COUNT=4 SLURM_PROCID=0", "3/4")]
    [InlineData("ARRAY_ID=30 ARRAY_MIN=10 ARRAY_MAX=50 ARRAY_STEP=10 ARRAY_COUNT=5", "2/5")]
    [InlineData("ARRAY_ID=2 ARRAY_MIN=1 ARRAY_MAX=3 SLURM_PROCID=1 SLURM_STEP_NUM_TASKS=4", "5/12")]
    [InlineData("ARRAY_ID=1 ARRAY_COUNT=2 PMI_RANK=0 PMI_SIZE=3", "3/6")]
    public void TheLauncherDecidesThePart(string variables, string part) => Assert.Equal(part, From(variables).ToString());

    [Theory]
    [InlineData("HOME=x", "no sign of Open MPI, MPICH or Slurm")]
    [InlineData("PMI_RANK=1", "no PMI_SIZE")]
    [InlineData("PMI_RANK=4 PMI_SIZE=4", "PMI_RANK=4, but PMI_SIZE=4")]
    [InlineData("PMI_RANK=one PMI_SIZE=4", "whole number in PMI_RANK")]
    [InlineData("ARRAY_ID=1", "not the size of the array")]
    [InlineData("ARRAY_ID=2 ARRAY_MIN=1 ARRAY_MAX=7 ARRAY_STEP=1 ARRAY_COUNT=3", "not evenly spaced")]
    public void WhatCannotBeToldIsNotGuessed(string variables, string reason) =>
        Assert.Contains(reason, Assert.Throws<ModelException>(() => From(variables)).Message);

    [Fact]
    public void TheSharesCoverEveryRunOnceAndEvenly() => Gen.Select(Gen.Long[1, 1_000_000_000_000_000], Gen.Int[1, 300]).ForAll(
        (total, count) =>
        {
            long next = 0;
            for (int i = 0; i < count; i++)
            {
                (long first, long runs) = new Shard(i, count).RunsOf(total);
                Assert.Equal(next, first);
                Assert.InRange(runs - total / count, 0, 1);
                next += runs;
            }

            Assert.Equal(total, next);
        });

    private static Shard From(string variables) => Shard.FromLauncher(variables.Replace("ARRAY_", "SLURM_ARRAY_TASK_").Split(' ')
        .Select(pair => pair.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]).GetValueOrDefault);
}
