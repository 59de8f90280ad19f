find_package(benchmark REQUIRED)

add_library(bench_loads STATIC maker_load.cpp opra_load.cpp order_load.cpp store_load.cpp vendor_load.cpp)
target_link_libraries(bench_loads PUBLIC tapewatch_samples tapewatch_db)

add_executable(write_load write_load_main.cpp)
target_link_libraries(write_load PRIVATE bench_loads)

add_executable(quote_path quote_path_main.cpp)
target_link_libraries(quote_path PRIVATE bench_loads tapewatch_decoders benchmark::benchmark)
