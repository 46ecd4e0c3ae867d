// Two states only, so that every simulator records the same. The files beside this one came from
//   $ verilator --binary --timing --trace -DFILE='"verilator.vcd"' strobes.v && obj_dir/Vstrobes
// and the same with --trace-fst and "verilator.fst".
`timescale 1ns / 1ps

module chip (output reg as_n, output reg [7:0] ad);
    initial begin
        as_n = 1;
        ad = 8'h00;
        #100 as_n = 0;
        #30.5 ad = 8'h5A;
        #49.5 as_n = 1;
        #70 ad = 8'h03;
    end
endmodule

module bench;
    wire as_n;
    wire [7:0] ad;
    reg [99:0] wide = 0;
    real volts = 4.75;
    chip cpu (.as_n(as_n), .ad(ad));
    initial begin
        $dumpfile(`FILE);
        $dumpvars;
        #120 wide[90] = 1;
        volts = 5.0;
        #180 $finish;
    end
endmodule
